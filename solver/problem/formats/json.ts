// What the JSON readers share: a tree that knows its lines.

import { parseTree, printParseErrorCode, visit, type Node, type ParseError } from 'jsonc-parser';
import { numberIn } from '../../spelling.js';
import { InputError } from '../errors.js';
import { LIMITS, overLimit } from '../limits.js';
import { blank, lineFinder } from './decode.js';
import type { Located } from './draft.js';

const MOST_VALUES = 2 * LIMITS.classes * (LIMITS.options + 4);

/** A pass that builds nothing, so that a hostile file is refused before it takes stack or memory. */
function checkShape(file: string, json: string): void {
  let depth = 0;
  let values = 0;
  const count = (line: number): void => {
    if (++values > MOST_VALUES) throw InputError.at(file, line + 1, 'there are more values than any instance may have');
  };
  const enter = (_offset: number, _length: number, line: number): void => {
    count(line);
    if (++depth > LIMITS.nesting) throw InputError.at(file, line + 1, overLimit('nesting', depth, LIMITS.nesting));
  };
  const leave = (): void => void depth--;
  visit(json, {
    onObjectBegin: enter,
    onArrayBegin: enter,
    onObjectEnd: leave,
    onArrayEnd: leave,
    onLiteralValue: (_value, _offset, _length, line) => count(line),
    onError: (_error, _offset, _length, line) => count(line),
  });
}

export interface Json {
  readonly root: Node;
  lineOf(node: Node): number;
  fault(node: Node, cause: string): InputError;
  has(node: Node, key: string): boolean;
  member(node: Node, key: string): Node;
  list(node: Node, key: string): Node[];
  number(node: Node): Located;
}

export function readJson(file: string, text: string): Json {
  const start = Math.max(0, text.search(/^[^\S\n]*(\{|\[\s*(\{|\/[/*]|[#%]))/m));
  const json = (blank(text.slice(0, start), /.+/g) + blank(text.slice(start), /^[ \t]*[#%].*/gm)).replaceAll(
    '\u00a0',
    ' ',
  );
  checkShape(file, json);
  const lineAt = lineFinder(json);
  const errors: ParseError[] = [];
  const root = parseTree(json, errors, { allowTrailingComma: true });
  if (!root || errors.length > 0) {
    const { error, offset } = errors[0];
    const hint = json.slice(offset).trim() === '' ? '; is the file truncated?' : '';
    const cause = printParseErrorCode(error).replace(/\B[A-Z]/g, ' $&');
    throw InputError.at(file, lineAt(offset), `invalid JSON: ${cause.toLowerCase()}${hint}`);
  }

  const fault = (node: Node, cause: string): InputError => InputError.at(file, lineAt(node.offset), cause);
  const member = (node: Node, key: string): Node => {
    const found = node.type === 'object' ? (node.children ?? []).filter((p) => p.children?.[0].value === key) : [];
    if (found.length > 1) throw fault(found[1], `"${key}" is given twice`);
    const value = found[0]?.children?.[1];
    if (!value) throw fault(node, `expected an object with the key "${key}"`);
    return value;
  };
  const list = (node: Node, key: string): Node[] => {
    const value = member(node, key);
    if (value.type !== 'array') throw fault(value, `"${key}" must be a list`);
    return value.children ?? [];
  };
  const number = (node: Node): Located => {
    const value = node.type === 'boolean' ? Number(node.value) : numberIn(node.value);
    if (value === undefined) throw fault(node, 'expected a number');
    return { value, line: lineAt(node.offset) };
  };

  const has = (node: Node, key: string): boolean => !!node.children?.some((pair) => pair.children?.[0]?.value === key);
  return { root, lineOf: (node) => lineAt(node.offset), fault, has, member, list, number };
}
