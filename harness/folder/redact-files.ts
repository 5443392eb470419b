// Takes secrets and the home path out of files that others wrote into a folder, such as a failed program's.
import { lstatSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

export type Redact = (text: string) => string;

/** A file is left as it is, and so stays valid in any encoding, unless there is something to take out. */
export function redactBytes(bytes: Uint8Array, redact: Redact): Uint8Array {
  const text = Buffer.from(bytes).toString();
  const redacted = redact(text);
  return redacted === text ? bytes : Buffer.from(redacted);
}

/** A larger file, such as a core dump, cannot be searched as text. */
const MOST_BYTES = 256 * 2 ** 20;

/** In place, since a writer may hold a log open. A link would take along whatever it leads to, so it is removed. */
export function redactFiles(folder: string, names: readonly string[], redact: Redact): void {
  for (const path of names.map((name) => join(folder, name))) {
    const stats = lstatSync(path, { throwIfNoEntry: false });
    if (stats && (stats.isSymbolicLink() || stats.size > MOST_BYTES)) rmSync(path);
    else if (stats?.isFile()) {
      const before = readFileSync(path);
      const after = redactBytes(before, redact);
      if (after !== before) writeFileSync(path, after);
    }
  }
}
