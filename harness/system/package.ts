import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const require = createRequire(import.meta.url);
const root = dirname(require.resolve('carseq/package.json'));

export const VERSION = (require('carseq/package.json') as { version: string }).version;

/** A file of the installed package, whether this code runs from its source or from dist/. */
export function packageFile(path: string): string {
  return join(root, path);
}
