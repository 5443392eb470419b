import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

// This code lies two folders deep in the package or, once compiled, in its dist/.
const top = join(import.meta.dirname, '..', '..');
const root = existsSync(join(top, 'package.json')) ? top : join(top, '..');

/** A file of the installed package. */
export function packageFile(path: string): string {
  return join(root, path);
}

export const VERSION = (JSON.parse(readFileSync(packageFile('package.json'), 'utf8')) as { version: string }).version;
