// TypeScript, and imported JSON or text, as JavaScript. Each file is compiled by itself, so it keeps its place.
// tsx does not fit: it has esbuild keep names, which adds a call of Object.defineProperty to every closure that a search
// makes, and without a package.json it takes TypeScript for CommonJS, which has no top-level await.
import type { BuildFailure, BuildOptions, Loader, Metafile } from 'esbuild';
import { createRequire } from 'node:module';
import { dirname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { InputError } from '../../solver/problem/errors.js';
import { getOrMake } from '../system/maps.js';
import { unwatched } from './file-access.js';
import { compilerOptionsOf } from './project.js';
import { textOfFile, type Syntax } from './sources.js';

export const COMPILED_ENDINGS = ['.ts', '.mts', '.cts', '.tsx', '.jsx', '.txt'];

interface Compiled extends Pick<Metafile['outputs'][string], 'imports' | 'exports'> {
  readonly code: string;
  readonly syntax: Syntax;
}

/** Builds in memory. `path` is the file that an error names if esbuild names none. */
export function build(path: string, options: BuildOptions): { code: string; metafile: Metafile } {
  // A module in plain JavaScript needs no esbuild in its processes.
  const { buildSync } = createRequire(import.meta.url)('esbuild') as typeof import('esbuild');
  try {
    const { outputFiles, metafile } = buildSync({
      ...options,
      absWorkingDir: dirname(path),
      platform: 'node',
      // Without this, esbuild adds the condition "module", which Node does not have.
      conditions: [],
      logLevel: 'silent',
      write: false,
      metafile: true,
    });
    return { code: outputFiles[0].text, metafile };
  } catch (error) {
    const { location, text } = (error as BuildFailure).errors?.[0] ?? { text: String(error) };
    throw InputError.at(options.stdin || !location ? path : resolve(path, '..', location.file), location?.line, text);
  }
}

function loaderFor(path: string): Loader {
  return (/\.[cm]?([jt]sx?|json)$/.exec(path)?.[1] ?? 'text') as Loader;
}

function compileAnew(path: string, format: 'esm' | 'cjs', loader: Loader): Compiled {
  const url = pathToFileURL(path).href;
  const { code, metafile } = build(path, {
    stdin: { contents: textOfFile(path), loader, sourcefile: url },
    format,
    define: format === 'cjs' ? { 'import.meta': JSON.stringify({ url, filename: path, dirname: dirname(path) }) } : {},
    target: `node${process.versions.node}`,
    sourcemap: 'inline',
    sourcesContent: false,
    tsconfigRaw: JSON.stringify({ compilerOptions: compilerOptionsOf(path) }),
  });
  const [[input], [{ imports, exports }]] = [Object.values(metafile.inputs), Object.values(metafile.outputs)];
  // A file that asks whether there is a `require` has another way too.
  const usesRequire = imports.some(({ kind }) => kind === 'require-call') && !/\btypeof require\b/.test(code);
  return { code, imports, exports, syntax: { format: input.format, usesRequire } };
}

const compiled = new Map<string, Compiled>();

export function compile(path: string, format: 'esm' | 'cjs' = 'esm', loader = loaderFor(path)): Compiled {
  return getOrMake(compiled, `${format} ${loader} ${path}`, () => unwatched(() => compileAnew(path, format, loader)));
}

/** For a script's imports and syntax. CommonJS may use what an ES module forbids, such as octal numbers. */
export function analyse(path: string): Compiled {
  try {
    return compile(path);
  } catch (error) {
    if (!/\.c?js$/.test(path)) throw error;
    return compile(path, 'cjs');
  }
}
