// TypeScript, and imported JSON or text, as JavaScript. Each file is compiled by itself, so it keeps its place.
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import type { Loader, TransformOptions } from 'esbuild';
import { compilerOptionsOf } from './project.js';
import { textOfFile } from './sources.js';

export const COMPILED_ENDINGS = ['.ts', '.mts', '.cts', '.tsx', '.jsx', '.txt'];

export function loaderFor(path: string): Loader {
  const [, ending = 'txt'] = /\.[cm]?([jt]sx?|json)$/.exec(path) ?? [];
  return ending === 'txt' ? 'text' : (ending as Loader);
}

export function compile(path: string, format: 'esm' | 'cjs', loader = loaderFor(path)): string {
  // A module in plain JavaScript needs no esbuild in its threads.
  const { transformSync } = createRequire(import.meta.url)('esbuild') as typeof import('esbuild');
  return transformSync(textOfFile(path), {
    loader,
    // Left to itself, esbuild leaves imports, exports and calls of `require` as they are.
    format: format === 'cjs' || loader === 'json' || loader === 'text' ? format : undefined,
    target: `node${process.versions.node}`,
    sourcefile: pathToFileURL(path).href,
    sourcemap: 'inline',
    sourcesContent: false,
    tsconfigRaw: { compilerOptions: compilerOptionsOf(path) } as TransformOptions['tsconfigRaw'],
  }).code;
}
