// What `verify` takes: a line as text or JSON, the output of `solve` or `bound`, or a certificate.
import { parseInteger, within } from '../../spelling.js';
import { InputError, messageOf } from '../errors.js';
import type { Line } from '../instance.js';
import { LIMITS } from '../limits.js';
import { OBJECTIVES, parseObjective, type Objective } from '../objective.js';
import { afterKeyword, parseLine } from './line-text.js';

export type Evidence =
  | {
      readonly line: Line;
      readonly objective?: Objective;
      readonly stated: Partial<Record<Objective | 'cost', number>>;
    }
  | { readonly certificate: unknown };

function fromJson(text: string): Evidence[] {
  let data: Record<string, unknown>;
  try {
    data = JSON.parse(text) as Record<string, unknown>;
  } catch (error) {
    throw new InputError(`invalid JSON: ${messageOf(error)}`);
  }
  const certificate = 'method' in data ? data : data.certificate;
  const objective =
    data.objective === undefined ? undefined : within('objective', () => parseObjective(data.objective));
  const stated = Object.fromEntries(
    ['cost', ...OBJECTIVES]
      .filter((key) => data[key] !== undefined)
      .map((key) => [key, within(key, () => parseInteger(data[key], 0, LIMITS.violations))]),
  );
  const found = [
    ...(Array.isArray(data.sequence) ? [{ line: parseLine(JSON.stringify(data.sequence)), objective, stated }] : []),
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
    // The output of `solve` states its objective and cost in its first line.
    const [, word, cost] = (solutions.length === 1 && /^(\w+) (\d+)/.exec(text)) || [];
    const objective = OBJECTIVES.find((name) => name === word);
    return [{ line, objective, stated: objective ? { [objective]: Number(cost) } : {} }];
  });
}
