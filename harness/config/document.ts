// A YAML or JSON file as data, with the line number of every key for error messages.
import { stripComments } from 'jsonc-parser';
import { isAlias, isMap, isScalar, isSeq, Lexer, parseDocument, Parser, visit } from 'yaml';
import type { Alias, Document, Node, Pair, YAMLError } from 'yaml';
import { InputError, messageOf, quote } from '../../solver/problem/errors.js';
import { decodeText, lineFinder } from '../../solver/problem/formats/decode.js';
import { LIMITS, overLimit } from '../../solver/problem/limits.js';

export type Path = readonly PropertyKey[];

export interface ConfigDocument {
  readonly file: string;
  readonly text: string;
  /** Every scalar is a string: the key decides what it means, so that "no" and "007" are never guessed at. */
  readonly data: unknown;
  /** Whether a scalar is in quotes: by the writer's choice in YAML, or because JSON requires them of all text. */
  quotingAt(path: Path): 'none' | 'chosen' | 'required';
  fault(path: Path, cause: string): InputError;
}

const isJson = (text: string): boolean => /^\s*(\/[/*]|\{\s*("|\/[/*]))/.test(text.slice(0, 4096));

function normalise(text: string): string {
  const spaced = text.replaceAll('\u00a0', ' ');
  // Editors allow comments in JSON.
  if (isJson(spaced)) return stripComments(spaced, ' ');
  // YAML forbids tabs for indentation. Where no line is indented with spaces alone, their meaning is plain.
  return /^ +[^\s#]/m.test(spaced) ? spaced : spaced.replace(/^\t+/gm, (tabs) => '  '.repeat(tabs.length));
}

function checkNesting(file: string, text: string, lineAt: (offset: number) => number): void {
  const parser = new Parser();
  for (const lexeme of new Lexer().lex(text)) {
    Array.from(parser.next(lexeme));
    // The stack also holds the document and the current scalar.
    const depth = parser.stack.length - 2;
    if (depth > LIMITS.nesting) {
      throw InputError.at(file, lineAt(parser.offset), overLimit('nesting', depth, LIMITS.nesting));
    }
  }
}

/** The pair with this key, in a mapping or in one that it merges with `<<`. */
function pairIn(document: Document, given: unknown, key: PropertyKey): Pair | undefined {
  const node = isAlias(given) ? given.resolve(document) : given;
  if (isSeq(node)) return node.items.map((item) => pairIn(document, item, key)).find(Boolean);
  if (!isMap(node)) return undefined;
  const own = node.items.find((pair) => isScalar(pair.key) && pair.key.value === key);
  return own ?? pairIn(document, node.items.find((pair) => isScalar(pair.key) && pair.key.source === '<<')?.value, key);
}

/** The node at a path, or the last one on the way to it, and where its key or item starts in the text. */
function locate(document: Document, path: Path): { node: unknown; offset: number } {
  let node: unknown = document.contents;
  let offset = document.contents?.range?.[0] ?? 0;
  for (const step of path) {
    // A single value may stand for a list of one.
    if (typeof step === 'number' && !isSeq(node)) continue;
    const pair = isMap(node) ? pairIn(document, node, step) : undefined;
    const marker = isSeq(node) ? node.items[step as number] : pair?.key;
    if (!marker) break;
    offset = (marker as Node).range?.[0] ?? offset;
    node = pair ? pair.value : marker;
    if (isAlias(node)) node = node.resolve(document);
  }
  return { node, offset };
}

function describeError({ code, message, pos }: YAMLError, source: string): string {
  const key = source.slice(pos[0]).split(':', 1)[0].replace(/['"]/g, '');
  if (code === 'DUPLICATE_KEY') return `the key ${quote(key.trim())} is given twice`;
  if (code === 'NON_STRING_KEY') return 'a key must be plain text; put a {placeholder} in quotes';
  if (code === 'MULTIPLE_DOCS') return 'a config file is one document; use `tables` for several tables';
  return `invalid YAML or JSON: ${message}`;
}

function dataOf(document: Document, faultAt: (node: unknown, cause: string) => InputError): unknown {
  const aliases: Alias[] = [];
  visit(document, {
    Alias: (_, alias) => void aliases.push(alias),
    Pair(_, { key }) {
      if (String(key) === '__proto__') throw faultAt(key, '"__proto__" cannot be a key');
    },
  });
  if (aliases.length > LIMITS.aliases) {
    throw faultAt(aliases.at(-1), overLimit('aliases', aliases.length, LIMITS.aliases));
  }
  try {
    return document.toJS({ maxAliasCount: LIMITS.aliases });
  } catch (error) {
    const glob = aliases.find((alias) => !alias.resolve(document));
    if (glob) {
      throw faultAt(glob, `*${glob.source} is not an alias of anything; put a glob that starts with * in quotes`);
    }
    const isTooLarge = error instanceof ReferenceError;
    throw faultAt(
      aliases.at(-1),
      isTooLarge ? `the aliases expand past the limit of ${LIMITS.aliases}` : messageOf(error),
    );
  }
}

export function parseConfigDocument(file: string, content: Uint8Array | string): ConfigDocument {
  const text = decodeText(file, content);
  const source = normalise(text);
  const lineAt = lineFinder(source);
  checkNesting(file, source, lineAt);
  const document = parseDocument(source, { schema: 'failsafe', merge: true, stringKeys: true, prettyErrors: false });
  const [error] = document.errors;
  if (error) throw InputError.at(file, lineAt(error.pos[0]), describeError(error, source));
  const data = dataOf(document, (node, cause) => InputError.at(file, lineAt((node as Node)?.range?.[0] ?? 0), cause));
  const fault = (path: Path, cause: string): InputError => {
    const key = path.findLast((step) => typeof step === 'string');
    return InputError.at(file, lineAt(locate(document, path).offset), key === undefined ? cause : `${key}: ${cause}`);
  };
  const quotes = isJson(text) ? 'required' : 'chosen';
  const quotingAt = (path: Path): ReturnType<ConfigDocument['quotingAt']> => {
    const { node } = locate(document, path);
    return isScalar(node) && node.type !== 'PLAIN' ? quotes : 'none';
  };
  return { file, text, data, quotingAt, fault };
}

/** Gives an input error the place of `path`. */
export function atPath<T>(document: ConfigDocument, path: Path, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? document.fault(path, error.message) : error;
  }
}
