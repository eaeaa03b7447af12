import { accessSync, constants, existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { execFileSync } from 'node:child_process';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { brotliDecompressSync } from 'node:zlib';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'microsoft-edge'];
const PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
  'C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe',
];

const args = [
  ...['--disable-gpu', '--disable-quic', '--no-first-run', '--disable-background-networking'],
  ...['--disable-component-update', '--disable-sync', '--enable-unsafe-swiftshader'],
  ...['--use-fake-device-for-media-stream', '--use-fake-ui-for-media-stream'],
  '--js-flags=--expose-gc',
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
];

function runnable(path) {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** Unpacks the headless shell that comes as an npm package, with the libraries and fonts that a bare system lacks. */
function packagedShell() {
  const modules = fileURLToPath(new URL('../../node_modules/', import.meta.url));
  const folder = join(modules, '.cache/headless-shell');
  const unpack = (name) => brotliDecompressSync(readFileSync(join(modules, '@sparticuz/chromium/bin', name)));
  const executablePath = join(folder, 'chromium');
  if (!existsSync(executablePath)) {
    mkdirSync(folder, { recursive: true });
    for (const name of ['al2023', 'swiftshader', 'fonts'])
      execFileSync('tar', ['-x', '-C', folder], { input: unpack(`${name}.tar.br`) });
    writeFileSync(
      join(folder, 'fonts.conf'),
      `<fontconfig><dir>${folder}/fonts</dir><cachedir>${folder}/cache</cachedir></fontconfig>`,
    );
    writeFileSync(`${executablePath}.part`, unpack('chromium.br'), { mode: 0o755 });
    renameSync(`${executablePath}.part`, executablePath);
  }
  return {
    executablePath,
    headless: 'shell',
    env: { ...process.env, LD_LIBRARY_PATH: join(folder, 'lib'), FONTCONFIG_PATH: folder },
  };
}

/** Puppeteer's options for `CHROME_PATH`, an installed browser, or else the packaged one. `CHROME_PATH=packaged` forces that. */
export function launchOptions(...more) {
  const onPath = (process.env.PATH ?? '').split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));
  const executablePath = process.env.CHROME_PATH || [...onPath, ...PLACES].find(runnable);
  if (executablePath && executablePath !== 'packaged') return { executablePath, args: [...args, ...more] };
  if (process.platform === 'linux' && process.arch === 'x64') return { ...packagedShell(), args: [...args, ...more] };
  console.error('The tests need a browser: install Chrome or Chromium, or set CHROME_PATH.');
  process.exit(1);
}
