import type { Instance } from '../instance.js';
import { readCsplib } from './csplib.js';
import { decodeText } from './decode.js';
import { readEssence } from './essence.js';
import { readMinizinc } from './minizinc.js';
import { readPycsp3 } from './pycsp3.js';
import type { Source } from './source.js';

/** The content decides the format, never the file ending. */
function readerFor(text: string): (source: Source) => Instance[] {
  if (/^[^\S\n]*(letting\s+\w+\s+be\b|letting\s+n_)/m.test(text)) return readEssence;
  if (/^[^\S\n]*\{\s*("|\/[/*]|$(?!\n))/m.test(text)) return readPycsp3;
  if (/^[^%#$/\n]*\bn_(cars|options|classes|confs)\s*=/m.test(text)) return readMinizinc;
  return readCsplib;
}

/** A file's name without its folder and ending. A number after the last dot is part of the name. */
export function stemOf(file: string): string {
  return file.replace(/^.*[/\\]/, '').replace(/(?<=.)\.[A-Za-z]\w*$/, '');
}

/**
 * Reads every instance in the content of a file: CSPLib text, MiniZinc data, Essence parameters or PyCSP3 JSON.
 * `file` names the instance and the place of an error; `notify` hears of anything that had to be supplied.
 */
export function parseInstances(
  content: Uint8Array | string,
  file = 'instance',
  notify: (message: string) => void = () => {},
): Instance[] {
  const text = decodeText(file, content);
  return readerFor(text)({ file, name: stemOf(file), text, notify });
}
