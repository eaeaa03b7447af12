// The packed tarball, installed in an empty folder.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { after, before } from 'node:test';

/** Packs a copy with no scripts. npm 10 runs `prepare` whatever it is told, which would rebuild `dist` under other tests. */
function pack(destination) {
  const copy = join(destination, 'source');
  for (const name of readdirSync('.').filter((name) => !/^(node_modules|\.git)$/.test(name)))
    cpSync(name, join(copy, name), { recursive: true });
  const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
  writeFileSync(join(copy, 'package.json'), JSON.stringify({ ...manifest, scripts: undefined }));
  const options = { cwd: copy, stdio: 'ignore', shell: process.platform === 'win32' };
  execFileSync('npm', ['pack', '--pack-destination', destination], options);
  rmSync(copy, { recursive: true });
}

/** `beside` names the packages that the program has too. They are linked, so that no network is needed. */
export function useTarball(...beside) {
  const folder = mkdtempSync(join(tmpdir(), 'oled-panel-'));
  const installed = join(folder, 'node_modules/oled-panel');
  const write = (name, text) => (writeFileSync(join(folder, name), text), name);
  function node(...args) {
    const { status, stdout, stderr } = spawnSync(process.execPath, args, {
      cwd: folder,
      encoding: 'utf8',
      timeout: 120_000,
    });
    assert.equal(status, 0, stdout + stderr);
    return stdout.trim();
  }

  before(() => {
    pack(folder);
    const { name, version, dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
    mkdirSync(installed, { recursive: true });
    execFileSync('tar', ['-xzf', join(folder, `${name}-${version}.tgz`), '-C', installed, '--strip-components=1']);
    for (const other of [...Object.keys(dependencies), ...beside]) {
      const link = join(folder, 'node_modules', other);
      mkdirSync(dirname(link), { recursive: true });
      symlinkSync(resolve('node_modules', other), link, 'junction');
    }
    write('package.json', '{"type": "module"}');
  });
  after(() => rmSync(folder, { recursive: true }));
  return { folder, installed, write, node };
}
