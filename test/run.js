// Runs the browser's tests and then Node's, and prints one total.
import { readdirSync } from 'node:fs';
import { startTestRunner } from '@web/test-runner';
import { printTotal, runInNode } from './support/total.js';

const testsOf = (suite) => (suite ? [...suite.tests, ...suite.suites.flatMap(testsOf)] : []);

async function runInBrowser() {
  const runner = await startTestRunner({ autoExitProcess: false, readCliArgs: false });
  await new Promise((resolve) => runner.on('stopped', resolve));
  const sessions = [...runner.sessions.all()];
  const tests = sessions.flatMap((session) => testsOf(session.testResults));
  const passed = tests.filter((test) => test.passed).length;
  // A file that could not load has no tests to fail.
  const broken = sessions.filter(
    (session) => !session.passed && testsOf(session.testResults).every((test) => test.passed),
  );
  console.log(`Browser: ${passed} of ${tests.length} tests in ${sessions.length} files`);
  return { passed, failed: tests.length - passed + broken.length };
}

const files = readdirSync('test/node').filter((name) => name.endsWith('.test.js'));
printTotal(await runInBrowser(), await runInNode(files.map((name) => `test/node/${name}`)));
