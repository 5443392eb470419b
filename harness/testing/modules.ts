// Projects with solver modules, for tests.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isFile } from '../system/files.js';
import { workspace } from './workspace.js';

export const INSTANCE = '3 1 2\n1\n2\n5 2 1\n6 1 0\n';

/** A module whose work is the value of an expression. */
export const taking = (head, work) => `${head}
export default { async search(run) { for (let left = ${work}; left > 0; left--) run.step(); run.report([5, 6, 5]); } };`;

/** In the folder p/, with a solver for each of the modules. `solver` has keys for each, and the rest for the config file. */
export function project(modules, files = {}, { solver = {}, ...keys } = {}) {
  const solvers = Object.fromEntries(
    Object.keys(modules).map((file) => [file.replace(/\W.*/, ''), { module: `./${file}`, ...solver }]),
  );
  const grid = { solver: Object.keys(solvers) };
  const config = { instances: 'i.txt', seeds: 1, workLimit: 999, solvers, grid, ...keys };
  const all = { 'i.txt': INSTANCE, 'sweep.json': config, ...modules, ...files };
  return workspace(Object.fromEntries(Object.entries(all).map(([name, content]) => [`p/${name}`, content])));
}

export const run = (space, ...flags) => space.call('run', 'p/sweep.json', '--out', 'p/out', '--threads', '1', ...flags);

/** Per run, its error or else its work. */
export const outcomes = (space, out = 'p/out') =>
  space.csv(`${out}/runs.csv`).map(({ work, error }) => error || Number(work));

/** The names and contents of all files in a folder, as one text. */
export const everythingIn = (folder) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .sort()
    .map((name) => `${name}\n${isFile(join(folder, name)) ? readFileSync(join(folder, name), 'utf8') : ''}`)
    .join('\n');
