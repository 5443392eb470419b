// What a script may import. No hash of a program sees that, so its revision covers the source files of the script's
// language in and below the script's folder.
import { dirname, extname, resolve } from 'node:path';
import { globSync } from 'tinyglobby';
import { withoutSweepFiles } from '../folder/sweep-folder.js';
import { piecesOf } from '../system/hash.js';

/** Per language, its endings, and what its interpreters are called. */
const LANGUAGES: readonly (readonly [endings: string, interpreter?: RegExp])[] = [
  ['py pyx', /python|pypy/],
  ['js mjs cjs ts mts cts', /node|deno|bun|tsx/],
  ['sh bash zsh', /\b(ba|z|da|k)?sh\b/],
  ['rb', /ruby/],
  ['pl pm', /perl|swipl/],
  ['r R', /Rscript/],
  ['jl', /julia/],
  ['lua', /lua/],
  ['php', /php/],
  ...['java', 'm', 'mzn', 'lp', 'bat cmd', 'ps1 psm1'].map((endings) => [endings] as const),
];

/** Installed packages are not the script's own, and may be tens of thousands of files. */
const INSTALLED = ['**/node_modules/**', '**/site-packages/**', '**/__pycache__/**'];

function endingsOf(script: string): string[] | undefined {
  const byEnding = LANGUAGES.find(([endings]) => endings.split(' ').includes(extname(script).slice(1)));
  if (byEnding || extname(script) !== '') return byEnding?.[0].split(' ');
  const [start = []] = piecesOf(script);
  const shebang = /^#!.*/.exec(Buffer.from(start).toString('latin1', 0, 200))?.[0] ?? '';
  return LANGUAGES.find(([, interpreter]) => interpreter?.test(shebang))?.[0].split(' ');
}

/** Empty for a file that is no script. */
export function sourcesAround(script: string): string[] {
  const patterns = endingsOf(script)?.map((ending) => `**/*.${ending}`) ?? [];
  const found =
    patterns.length > 0 ? globSync(patterns, { cwd: dirname(script), absolute: true, ignore: INSTALLED }) : [];
  return withoutSweepFiles(found.sort().map((file) => resolve(file)));
}
