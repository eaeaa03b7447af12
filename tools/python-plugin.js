import { readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { shrinkPython } from './shrink-python.js';

/** For esbuild. It makes a module of a board's program: that Python's own file and the common one, shrunk. */
export const pythonPrograms = {
  name: 'python-programs',
  setup(build) {
    build.onLoad({ filter: /\.py$/ }, async ({ path }) => {
      const files = [path, join(dirname(path), 'common.py')];
      const sources = await Promise.all(files.map((file) => readFile(file, 'utf8')));
      const program = shrinkPython(sources.join('\n').replaceAll('\r', ''));
      return { contents: `export default ${JSON.stringify(program)};`, watchFiles: files };
    });
    build.onResolve({ filter: /^\.\/programs\// }, ({ path, resolveDir }) => ({
      path: join(resolveDir, path.replace(/\.js$/, '.py')),
    }));
  },
};
