// What `verify` takes: a line as text or JSON, the output of `solve` or `bound`, or a certificate.
import { within } from '../../spelling.js';
import { InputError, messageOf } from '../errors.js';
import type { Line } from '../instance.js';
import { parseLine } from './line-text.js';

export type Evidence = { readonly line: Line } | { readonly certificate: unknown };

function fromJson(text: string): Evidence[] {
  let data: Record<string, unknown>;
  try {
    data = JSON.parse(text) as Record<string, unknown>;
  } catch (error) {
    throw new InputError(`invalid JSON: ${messageOf(error)}`);
  }
  const certificate = 'method' in data ? data : data.certificate;
  const found = [
    ...(Array.isArray(data.sequence) ? [{ line: parseLine(JSON.stringify(data.sequence)) }] : []),
    ...(certificate ? [{ certificate }] : []),
  ];
  if (found.length === 0) throw new InputError('expected a "sequence" or a certificate');
  return found;
}

export function parseEvidence(file: string, text: string): Evidence[] {
  return within(file, () => {
    if (text.trimStart().startsWith('{')) return fromJson(text);
    // Of a program's output, the last solution counts.
    const solution = text.split('\n').findLast((line) => /^\s*solution\s/.test(line));
    const line = parseLine((solution?.replace('solution', '') ?? text).replace(/[#%].*/g, ''));
    if (line.length === 0) throw new InputError('there is no line in it');
    return [{ line }];
  });
}
