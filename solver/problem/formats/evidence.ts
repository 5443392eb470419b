// What `verify` takes: a line as text or JSON, the output of `solve` or `bound`, or a certificate.
import { parseInteger, within } from '../../spelling.js';
import { InputError, messageOf } from '../errors.js';
import type { Line } from '../instance.js';
import { LIMITS } from '../limits.js';
import { afterKeyword, parseLine } from './line-text.js';

export type Evidence = { readonly line: Line; readonly stalls?: number } | { readonly certificate: unknown };

function fromJson(text: string): Evidence[] {
  let data: Record<string, unknown>;
  try {
    data = JSON.parse(text) as Record<string, unknown>;
  } catch (error) {
    throw new InputError(`invalid JSON: ${messageOf(error)}`);
  }
  const certificate = 'method' in data ? data : data.certificate;
  const stalls =
    data.stalls === undefined ? undefined : within('stalls', () => parseInteger(data.stalls, 0, LIMITS.slots));
  const found = [
    ...(Array.isArray(data.sequence) ? [{ line: parseLine(JSON.stringify(data.sequence)), stalls }] : []),
    ...(certificate ? [{ certificate }] : []),
  ];
  if (found.length === 0) throw new InputError('expected a "sequence" or a certificate');
  return found;
}

export function parseEvidence(file: string, text: string): Evidence[] {
  return within(file, () => {
    if (text.trimStart().startsWith('{')) return fromJson(text);
    // Of a program's output, the last solution counts.
    const solutions = text.split('\n').flatMap((line) => afterKeyword(line) ?? []);
    const line = parseLine((solutions.findLast((rest) => /^\W*(\d|null)/.test(rest)) ?? text).replace(/[#%].*/g, ''));
    if (line.length === 0) throw new InputError('there is no line in it');
    // The output of `solve` states its stalls in its first line.
    const stated = solutions.length === 1 ? /^stalls (\d+)/.exec(text)?.[1] : undefined;
    return [{ line, stalls: stated === undefined ? undefined : Number(stated) }];
  });
}
