// A production day in one file, as Hexaly's examples have it. Its cars have no idents, and are numbered from 1.
import { numberIn } from '../../spelling.js';
import { InputError, quote } from '../errors.js';
import type { Instance, Part } from '../instance.js';
import { finishDay, reducedDay, type DraftCar } from './day-draft.js';
import { checkSizes, type Located } from './draft.js';
import type { Source } from './source.js';

/** A line of six numbers, and then one of three. */
export const HEXALY_START = /^\s*(\d+[ \t,;]+){5}\d+[ \t,;]*\n\s*(\d+[ \t,;]+){2}[01][ \t,;]*\n/;

const RANKINGS: readonly (readonly Part[])[] = [
  ['paint', 'high', 'low'],
  ['high', 'low', 'paint'],
  ['high', 'paint', 'low'],
  ['paint', 'high'],
  ['high', 'paint'],
];

export function readHexaly({ file, name, text }: Source): Instance[] {
  const words = text
    .split('\n')
    .flatMap((row, i) => (row.match(/[^\s,;]+/g) ?? []).map((word) => ({ word, line: i + 1 })));
  let at = 0;
  const next = (what: string, least = 0, most = Infinity): Located => {
    if (at === words.length) {
      throw InputError.at(file, words[at - 1].line, `the file ends before ${what}; is it truncated?`);
    }
    const { word, line } = words[at++];
    const value = numberIn(word) ?? NaN;
    if (Number.isInteger(value) && value >= least && value <= most) return { value, line };
    const range = most < Infinity ? `from ${least} to ${most}` : `of at least ${least}`;
    throw InputError.at(file, line, `expected ${what}, a number ${range}, but found ${quote(word)}`);
  };
  const [total, optionCount, classCount] = ['cars', 'options', 'classes'].map((what) => next(`the number of ${what}`));
  checkSizes(file, total, optionCount, classCount);
  const batchLimit = next('the batch limit', 1).value;
  const ranking = RANKINGS[next('the order of the objectives', 0, RANKINGS.length - 1).value];
  const fixed = next('the number of fixed cars', 0, total.value - 1).value;
  const options = Array.from({ length: optionCount.value }, () => ({
    capacity: next('a capacity'),
    window: next('a window'),
    priority: next('a priority', 0, 1).value === 1 ? ('high' as const) : ('low' as const),
  }));
  const classes = Array.from({ length: classCount.value }, () => ({
    colour: String(next('a colour').value),
    count: next("a class's number of cars"),
    flags: options.map(() => next('an option flag', 0, 1).value).join(''),
    listed: 0,
  }));
  const all = Array.from({ length: total.value }, (_, c): DraftCar => {
    const own = classes[next(`the class of car ${c + 1}`, 0, classes.length - 1).value];
    own.listed++;
    return { ident: String(c + 1 - fixed), colour: own.colour, flags: own.flags };
  });
  if (at < words.length) {
    throw InputError.at(file, words[at].line, `there is more after the last of the ${total.value} cars`);
  }
  const wrong = classes.find(({ count, listed }) => count.value !== listed);
  if (wrong) {
    throw InputError.at(
      file,
      wrong.count.line,
      `this class has ${wrong.count.value} cars, but the order lists ${wrong.listed}`,
    );
  }
  const priorities = options.map(({ priority }) => priority);
  const draft = { name, options, priorities, ranking, batchLimit, before: all.slice(0, fixed), cars: all.slice(fixed) };
  return [reducedDay(file, draft, () => finishDay(file, draft))];
}
