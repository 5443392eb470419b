// Works around two behaviours of yargs: it drops a lone "-", and takes --switch=yes for "no".
import { parseFlag, within } from '../../solver/spelling.js';

/** Stands for a lone "-". No real argument can hold a zero byte. */
const DASH = '\0-';

export const asTyped = (word: string): string => (word === DASH ? '-' : word);
export const kebab = (name: string): string => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

/** Rewrites the arguments before parsing, since yargs acts on --help and --version before any other code can. */
export function prepareWords(words: readonly string[]): string[] {
  if (words.length === 0 || words[0] === 'help') return [...words.filter((word) => word !== 'help'), '--help'];
  if (words[0] === '--get-yargs-completions') {
    return words.filter((word, i) => i !== 2 || word !== 'help' || words.length === 3);
  }
  return words.flatMap((word) => {
    const [, name, value] = /^(--help|--version|--?h)=(.*)$/s.exec(word) ?? [];
    if (name) return within(name, () => parseFlag(value)) ? name : [];
    return word === '-' ? DASH : word;
  });
}

/** Reads each switch that is last given as --switch=VALUE, with the words that a config file accepts. */
export function readSwitches(words: readonly string[], switches: readonly string[]): Record<string, boolean> {
  const values: Record<string, boolean> = {};
  for (const word of words) {
    const [, spelt = '', value] = /^--(?:no-)?([\w-]+)(?:=(.*))?$/s.exec(word) ?? [];
    const name = kebab(spelt);
    if (!switches.includes(name)) continue;
    if (value === undefined) delete values[name];
    else values[name] = within(`--${name}`, () => parseFlag(value));
  }
  return values;
}
