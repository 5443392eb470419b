// Installs and builds whatever is missing or stale, so that `npm start` and `npm test` work on a fresh clone.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

process.chdir(join(import.meta.dirname, '..'));

/** @type {(path: string) => number} */
const modified = (path) => (existsSync(path) ? statSync(path).mtimeMs : 0);

/** @type {(command: string) => void} */
function run(command) {
  // Standard output is kept for results.
  const { status } = spawnSync(command, { shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

if (modified('node_modules/.package-lock.json') < modified('package-lock.json')) {
  run('npm ci --include=dev --ignore-scripts --no-audit --no-fund');
}
const sources = ['solver', 'generator', 'harness', 'scripts']
  .flatMap((folder) => readdirSync(folder, { recursive: true }).map((file) => join(folder, String(file))))
  .filter((file) => /(?<!\.test)\.c?[jt]s$/.test(file));
if ([...sources, 'package-lock.json'].some((file) => modified(file) > modified('dist/.built'))) run('npm run -s build');
