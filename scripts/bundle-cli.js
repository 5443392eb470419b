// Node takes longer to find and load hundreds of modules than carseq takes to solve most instances. So the start of the
// command line, with `solve`, is bundled into one file. What that loads later comes from dist/, and so is a second copy
// of any module that both need: the two must share no state, and no class.
import { basename, dirname } from 'node:path';
import { build } from 'esbuild';

/** @type {import('esbuild').Plugin} */
const quickStart = {
  name: 'quick-start',
  setup(bundler) {
    bundler.onResolve({ filter: /^\./ }, ({ kind, path, resolveDir }) =>
      kind === 'dynamic-import' && path !== './solve.js'
        ? { path: `../${basename(resolveDir)}/${path.slice(2)}`, external: true }
        : undefined,
    );
    // The package's other generators load Node's cryptography.
    bundler.onLoad({ filter: /seedrandom[/\\]index\.js$/ }, ({ path }) => ({
      contents: "exports.alea = require('./lib/alea.js');",
      resolveDir: dirname(path),
    }));
    // yargs measures its help by graphemes, which is slow. Our help is plain ASCII.
    bundler.onResolve({ filter: /^string-width$/ }, ({ path }) => ({ path, namespace: 'plain' }));
    bundler.onLoad({ filter: /./, namespace: 'plain' }, () => ({ contents: 'export default (text) => text.length;' }));
  },
};

/** @type {() => Promise<void>} */
export async function bundleCli() {
  await build({
    entryPoints: ['harness/cli/main.ts'],
    outfile: 'dist/harness/cli/main.js',
    bundle: true,
    format: 'esm',
    platform: 'node',
    mainFields: ['module', 'main'],
    minifyWhitespace: true,
    plugins: [quickStart],
    banner: {
      js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
    },
    logLevel: 'warning',
  });
}
