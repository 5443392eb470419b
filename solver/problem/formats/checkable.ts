// What `verify` takes: a line as text or JSON, the output of `solve` or `bound`, or a certificate.
import { parseInteger, within } from '../../spelling.js';
import { InputError, messageOf } from '../errors.js';
import type { Instance, Line } from '../instance.js';
import { LIMITS } from '../limits.js';
import { OBJECTIVES, parseObjective, type Objective } from '../objective.js';
import { afterKeyword, parseLine } from './line-text.js';

export type Checkable =
  | {
      readonly line: Line;
      readonly objective?: Objective;
      readonly stated: Partial<Record<Objective | 'cost', number>>;
    }
  | { readonly certificate: unknown };

function fromJson(text: string): Checkable[] {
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

/** CSPLib shows a solution as a row per car, with its class and then its option flags. */
function fromRowPerCar(file: string, text: string, { cars, options, classes }: Instance): Line | undefined {
  const rows = text
    .split('\n')
    .map((row, i) => ({
      line: i + 1,
      words: row
        .replace(/[#%].*/, '')
        .split(/[\s,;|]+/)
        .filter(Boolean),
    }))
    .filter(({ words }) => words.some((word) => /\d/.test(word)));
  const isCar = ([id, ...flags]: string[]): boolean =>
    /^\d+$/.test(id) && flags.length === options.length && flags.every((flag) => flag === '0' || flag === '1');
  // With no more numbers than cars, these are the class ids of a line that was wrapped.
  if (rows.length * (1 + options.length) <= cars || !rows.every(({ words }) => isCar(words))) return undefined;
  const patterns = new Map(classes.map(({ id, options: flags }) => [id, flags.map(Number).join(' ')]));
  return rows.map(({ line, words: [id, ...flags] }) => {
    const pattern = patterns.get(Number(id));
    if (pattern === undefined || pattern === flags.join(' ')) return Number(id);
    throw InputError.at(file, line, `class ${id} has the options ${pattern}, but this row gives it ${flags.join(' ')}`);
  });
}

export function parseCheckables(file: string, text: string, instance: Instance): Checkable[] {
  const laidOut = text.trim().includes('\n') && fromRowPerCar(file, text, instance);
  if (laidOut) return [{ line: laidOut, stated: {} }];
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
