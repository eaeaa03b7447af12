// Runs the browser's tests and Node's side by side, and prints one total. Given files, it runs only those.
import { readdirSync, readFileSync } from 'node:fs';
import { relative } from 'node:path';
import { startTestRunner } from '@web/test-runner';
import { printTotal, runInNode } from './support/total.js';

const testsOf = (suite) => (suite ? [...suite.tests, ...suite.suites.flatMap(testsOf)] : []);

async function runInBrowser(files) {
  const runner = await startTestRunner({ autoExitProcess: false, readCliArgs: false, config: { files } });
  await new Promise((resolve) => runner.on('stopped', resolve));
  const sessions = [...runner.sessions.all()];
  const tests = sessions.flatMap((session) => testsOf(session.testResults));
  const passed = tests.filter((test) => test.passed).length;
  // A file that could not load has no tests to fail.
  const broken = sessions.filter(
    (session) => !session.passed && testsOf(session.testResults).every((test) => test.passed),
  );
  const seconds = (session) => testsOf(session.testResults).reduce((sum, { duration = 0 }) => sum + duration, 0) / 1000;
  for (const session of sessions) console.log(`${relative('.', session.testFile)}: ${seconds(session).toFixed(0)} s`);
  console.log(`Browser: ${passed} of ${tests.length} tests in ${sessions.length} files`);
  return { passed, failed: tests.length - passed + broken.length };
}

const testsIn = (folder) =>
  readdirSync(`test/${folder}`)
    .filter((name) => name.endsWith('.test.js'))
    .map((name) => `test/${folder}/${name}`);
const FOLDERS = ['driver', 'micropython', 'listing', 'content', 'element', 'package', 'demo', 'manual'];
const files = process.argv.length > 2 ? process.argv.slice(2) : FOLDERS.flatMap(testsIn);
// A file that imports Node's test runner runs there. Any other runs in the browser, under Mocha.
const forNode = files.filter((file) => readFileSync(file, 'utf8').includes("from 'node:test'"));
const forBrowser = files.filter((file) => !forNode.includes(file));
const lanes = [forBrowser.length > 0 && runInBrowser(forBrowser), forNode.length > 0 && runInNode(forNode)];
printTotal(...(await Promise.all(lanes.filter(Boolean))));
