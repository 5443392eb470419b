import { InputError, quote } from '../errors.js';
import type { Sequence } from '../instance.js';

/** Class ids with "-" for a stall: the form of the journal, of `solve` and of outside programs. */
export function formatSequence(sequence: Sequence): string {
  return sequence.map((id) => id ?? '-').join(' ');
}

export function parseSequence(text: string): Sequence {
  return text
    .split(/[\s,;[\](){}'"]+/)
    .filter(Boolean)
    .map((word, slot) => {
      if (/^\d+$/.test(word)) return Number(word);
      if (/^(-|null|none)$/i.test(word)) return null;
      throw new InputError(`slot ${slot + 1}: expected a class id or "-", but found ${quote(word)}`);
    });
}

/** The rest of a text that starts with the word "solution", in any case and with any colon. */
export function afterKeyword(text: string): string | undefined {
  const keyword = /^\s*solution(?![a-z_])[\s:=]*/i.exec(text);
  return keyword ? text.slice(keyword[0].length) : undefined;
}

/** Under `roadef`, a sequence is written as the idents of its cars. An ident with a space is quoted as in CSV. */
export function formatIdents(idents: readonly string[]): string {
  return idents.map((ident) => (/^"|[\s,;[\]]/.test(ident) ? `"${ident.replaceAll('"', '""')}"` : ident)).join(' ');
}

export function identsIn(text: string): string[] {
  return Array.from(
    text.matchAll(/"((?:[^"]|"")*)"|[^\s,;[\]]+/g),
    ([word, quoted]) => quoted?.replaceAll('""', '"') ?? word,
  );
}
