// Node takes longer to find and compile hundreds of modules than carseq takes to solve most instances. So the start of
// the command line, with `solve`, is bundled into one function, and compiled ahead. What that loads later comes from
// dist/, and so is a second copy of any module that both need: the two must share no state, and no class.
import { writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { basename, dirname } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';
import { build } from 'esbuild';

/** @type {import('esbuild').Plugin} */
const quickStart = {
  name: 'quick-start',
  setup(bundler) {
    /** @type {(contents: string) => import('esbuild').OnResolveResult} */
    const inline = (contents) => ({ path: contents, namespace: 'inline' });
    bundler.onLoad({ filter: /./, namespace: 'inline' }, ({ path }) => ({ contents: path }));
    bundler.onResolve({ filter: /./ }, ({ kind, path, resolveDir }) => {
      // A function can hold no import statement.
      if (isBuiltin(path)) return inline(`module.exports = process.getBuiltinModule('${path}');`);
      // yargs measures its help by graphemes, which is slow. Our help is plain ASCII.
      if (path === 'string-width') return inline('export default (text) => text.length;');
      // It also checks the types of its own arguments at every call, as our compiler has done.
      if (path.endsWith('/argsert.js')) return inline('export function argsert() {}');
      return kind === 'dynamic-import' && path.startsWith('.') && path !== './solve.js'
        ? { path: `../${basename(resolveDir)}/${path.slice(2)}`, external: true }
        : undefined;
    });
    // The package's other generators load Node's cryptography.
    bundler.onLoad({ filter: /seedrandom[/\\]index\.js$/ }, ({ path }) => ({
      contents: "exports.alea = require('./lib/alea.js');",
      resolveDir: dirname(path),
    }));
  },
};

/** @type {(text: string) => Buffer} */
function bytecodeOf(text) {
  // V8 would compile a function only once it is called, and it accepts bytecode only under the flags that it was kept with.
  setFlagsFromString('--no-lazy');
  const script = new Script(text, { filename: 'program.bundle' });
  setFlagsFromString('--lazy');
  return script.createCachedData();
}

/** @type {() => Promise<void>} */
export async function bundleCli() {
  const { outputFiles } = await build({
    entryPoints: ['harness/cli/program.ts'],
    write: false,
    bundle: true,
    format: 'esm',
    platform: 'node',
    mainFields: ['module', 'main'],
    minifyWhitespace: true,
    define: { 'import.meta': 'importMeta' },
    plugins: [quickStart],
    logLevel: 'warning',
  });
  const body = outputFiles[0].text
    .replaceAll('import("../', 'importLater("../')
    // ASCII needs no decoding.
    .replace(/[\u0080-\uffff]/g, (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`);

  const text = `(async (importMeta, importLater) => {'use strict';\n${body}})`;
  writeFileSync('dist/harness/cli/program.bundle', text);
  const { version, platform, arch } = process;
  writeFileSync(`dist/harness/cli/program.${version}-${platform}-${arch}.bytecode`, bytecodeOf(text));
}
