import type { Notify } from '../../warnings.js';
import { InputError } from '../errors.js';
import type { Instance } from '../instance.js';
import { readCpmpy } from './cpmpy.js';
import { readCsplib } from './csplib.js';
import { decodeText } from './decode.js';
import { readEssence } from './essence.js';
import { HEXALY_START, readHexaly } from './hexaly.js';
import { readMinizinc } from './minizinc.js';
import { readPycsp3 } from './pycsp3.js';
import type { Source } from './source.js';
import { readStoredDay, STORED_DAY_START } from './stored.js';
import { unreadFormat } from './unread.js';

/** CSPLib text may break its lines anywhere, and so may start like Hexaly's form. */
function readCsplibOrHexaly(source: Source): Instance[] {
  try {
    return readCsplib({ ...source, notify() {} });
  } catch {
    return readHexaly(source);
  }
}

/** The content decides the format, never the file ending. The first matching reader counts; the default is CSPLib text. */
const READERS: readonly (readonly [RegExp, (source: Source) => Instance[]])[] = [
  [STORED_DAY_START, readStoredDay],
  [HEXALY_START, readCsplibOrHexaly],
  [/^[^\S\n]*letting\s+(\w+(\s+be\b|\s*=)|n_)/m, readEssence],
  [/"n_cars_p_class"\s*:|^\s*\[\s*\{\s*"(name|n_cars)"/, readCpmpy],
  [/^[^\S\n]*\{\s*("|\/[/*]|$(?!\n))/m, readPycsp3],
  [/^[^%#$/\n]*\bn_(cars|options|classes|confs)\s*=/m, readMinizinc],
];

/** A file's name without its folder and ending. A number after the last dot is part of the name. */
export function stemOf(file: string): string {
  return file === '-' ? 'stdin' : file.replace(/^.*[/\\]/, '').replace(/(?<=.)\.[A-Za-z]\w*$/, '');
}

/**
 * Reads every instance in the content of a file: CSPLib text, MiniZinc data, Essence parameters, the JSON of
 * PyCSP3 or CPMpy, or Hexaly's form of a production day.
 * `file` names the instance and the place of an error; `notify` hears of anything that had to be supplied.
 */
export function parseInstances(content: Uint8Array | string, file = 'instance', notify: Notify = () => {}): Instance[] {
  const text = decodeText(file, content);
  const read = READERS.find(([pattern]) => pattern.test(text))?.[1] ?? readCsplib;
  try {
    return read({ file, name: stemOf(file), text, notify });
  } catch (error) {
    const cause = error instanceof InputError && unreadFormat(text);
    throw cause ? InputError.at(file, undefined, cause) : error;
  }
}
