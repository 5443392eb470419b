// Each piece of advice is shown once per results folder, which keeps the hashes of those shown.
import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Notify } from '../../solver/warnings.js';
import { isFile } from '../system/files.js';
import { sha256 } from '../system/hash.js';

const recordIn = (folder: string): string => join(folder, '.carseq-advised');

export function unshownAdvice(folder: string, advice: readonly string[]): string[] {
  const given = isFile(recordIn(folder)) ? readFileSync(recordIn(folder), 'utf8') : '';
  return advice.filter((text) => !given.includes(sha256(text)));
}

export function adviseOnce(folder: string, advice: readonly string[], notify?: Notify): void {
  for (const text of unshownAdvice(folder, advice)) {
    notify?.(text);
    appendFileSync(recordIn(folder), `${sha256(text)}\n`);
  }
}
