// What `verify` takes: a sequence as text or JSON, the output of `solve` or `bound`, or a certificate.
import { parseInteger, within } from '../../spelling.js';
import { dayOf, sequenceOfIdents } from '../day.js';
import { InputError, invalid, InvalidError, messageOf, orElse, type Invalid } from '../errors.js';
import type { Instance, Sequence } from '../instance.js';
import { OBJECTIVES, parseObjective, type Objective } from '../objective.js';
import { blank, decodeText } from './decode.js';
import { readOrderTable } from './order-table.js';
import { afterKeyword, identsIn, parseSequence } from './sequence-text.js';
import type { File } from './sheet.js';

export interface StatedSequence {
  /** Invalid where a file's idents or ranks make no order of the day's cars. */
  readonly sequence: Sequence | Invalid;
  readonly objective?: Objective;
  /** The costs that the file claims. */
  readonly stated?: Partial<Record<Objective | 'cost', number>>;
}

type Checkable = StatedSequence | { readonly certificate: unknown };

function ofIdents(instance: Instance, idents: readonly string[], stated: StatedSequence['stated']): StatedSequence {
  const day = dayOf(instance);
  return { sequence: orElse(() => sequenceOfIdents(day, idents), invalid), objective: 'roadef', stated };
}

function fromJson(text: string, instance: Instance): Checkable[] {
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
      .map((key) => [key, within(key, () => parseInteger(data[key], 0, Number.MAX_SAFE_INTEGER))]),
  );
  const found: Checkable[] = [];
  if (Array.isArray(data.vehicles)) found.push(ofIdents(instance, data.vehicles.map(String), stated));
  else if (Array.isArray(data.sequence)) {
    found.push({ sequence: parseSequence(JSON.stringify(data.sequence)), objective, stated });
  }
  if (certificate) found.push({ certificate });
  if (found.length === 0) throw new InputError('expected a "sequence" or a certificate');
  return found;
}

/** CSPLib shows a solution as a row per car, with its class and then its option flags. */
function fromRowPerCar(file: string, text: string, { cars, options, classes }: Instance): Sequence | undefined {
  const rows = blank(text, /[#%].*/g)
    .split('\n')
    .map((row, i) => ({ line: i + 1, words: row.split(/[\s,;|]+/).filter(Boolean) }))
    .filter(({ words }) => words.some((word) => /\d/.test(word)));
  const isCar = ([id, ...flags]: string[]): boolean =>
    /^\d+$/.test(id) && flags.length === options.length && flags.every((flag) => flag === '0' || flag === '1');
  // With no more numbers than cars, the rows are a sequence of class ids that was wrapped.
  if (rows.length * (1 + options.length) <= cars || !rows.every(({ words }) => isCar(words))) return undefined;
  const patterns = new Map(classes.map(({ id, options: flags }) => [id, flags.map(Number).join(' ')]));
  return rows.map(({ line, words: [id, ...flags] }) => {
    const pattern = patterns.get(Number(id));
    if (pattern === undefined || pattern === flags.join(' ')) return Number(id);
    throw InputError.at(file, line, `class ${id} has the options ${pattern}, but this row gives it ${flags.join(' ')}`);
  });
}

/** A plain list, or the output of a program, whose last solution counts. */
function fromText(text: string, solutions: readonly string[], instance: Instance, asked?: Objective): StatedSequence {
  // The output of `solve` states its objective and cost in its first line.
  const [, word, cost] = (solutions.length === 1 && /^(\w+) (\d+)/.exec(text)) || [];
  const objective = OBJECTIVES.find((name) => name === word);
  const stated = objective ? { [objective]: Number(cost) } : {};
  if ((objective ?? asked) === 'roadef') return ofIdents(instance, identsIn(solutions.at(-1) ?? text), stated);
  const list = solutions.findLast((rest) => /^\W*(\d|null)/.test(rest)) ?? text;
  const sequence = parseSequence(list.replace(/[#%].*/g, ''));
  if (sequence.length === 0) throw new InputError('there is no sequence in it');
  return { sequence, objective, stated };
}

export function parseCheckables({ file, content }: File, instance: Instance, asked?: Objective): Checkable[] {
  const text = decodeText(file, content);
  if (text.trimStart().startsWith('{')) return within(file, () => fromJson(text, instance));
  const solutions = text.split('\n').flatMap((line) => afterKeyword(line) ?? []);
  // A title may start with the word "solution" too, but does not list the cars.
  const isList = /^\s*\[/.test(text) || solutions.some((rest) => identsIn(rest).length >= instance.cars - 1);
  if (!isList && text.trim().includes('\n')) {
    const laidOut = fromRowPerCar(file, text, instance);
    const table = laidOut
      ? { sequence: laidOut }
      : orElse(
          () => readOrderTable({ file, content: text }, instance),
          (error) => ({ sequence: invalid(error) }),
          InvalidError,
        );
    if (table) return [table];
  }
  return [within(file, () => fromText(text, solutions, instance, asked))];
}
