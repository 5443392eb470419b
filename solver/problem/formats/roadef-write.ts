// A production day, and an order of it, in the files of the ROADEF 2005 challenge.
import type { DayInstance } from '../instance.js';
import { SOLVER_WARNINGS, warn, type Notify } from '../../warnings.js';
import { monthNamed } from './dates.js';
import { carsOfDay } from './day-draft.js';

const cell = (text: string | number): string =>
  /[;,\t|"\n]/.test(String(text)) ? `"${String(text).replaceAll('"', '""')}"` : String(text);
const table = (rows: readonly (readonly (string | number)[])[]): string =>
  rows.map((row) => `${row.map(cell).join(';')}\n`).join('');

export const toSolutionFile = (idents: readonly string[]): string =>
  table(idents.map((ident, slot) => [slot + 1, ident]));

/** How a spreadsheet would change an ident. Quotes do not prevent that, and the challenge's format has no escape. */
function changeIn(ident: string): string | undefined {
  if (/^[=+\-@]/.test(ident)) return 'run as a formula';
  if (/^(0\d+|\d{12,}|\d*[.,]\d+|[\d.]+e[+-]?\d+|\d+%)$/i.test(ident)) return 'rewritten as a number';
  const word = /^\d+[- ]?(\p{L}+)$|^(\p{L}+)[- ]?\d+$/u.exec(ident)?.slice(1).join('') ?? '';
  return monthNamed(word) > 0 || /^\d{1,4}([-/:.]\d{1,4}){1,2}$/.test(ident) ? 'turned into a date' : undefined;
}

/** Warns if the solution file would lose idents in a spreadsheet. A formula is named before any lesser change. */
export function warnOfFragileIdents(file: string, idents: readonly string[], notify: Notify): void {
  const fragile = idents.filter(changeIn);
  const example = fragile.find((ident) => /^[=+\-@]/.test(ident)) ?? fragile.at(0);
  if (example === undefined) return;
  warn(notify, SOLVER_WARNINGS.fragileIdents(file, fragile.length, example, changeIn(example) as string));
}

/** The four files of a day, by their names. The dates and the idents of the day before are made up. */
export function toRoadefFiles(instance: DayInstance): Record<string, string> {
  const { options, day } = instance;
  const names = day.priorities.map(
    (priority, o) =>
      `${priority === 'high' ? 'H' : 'L'}PRC${day.priorities.slice(0, o + 1).filter((one) => one === priority).length}`,
  );
  const { before, cars } = carsOfDay(instance);
  const objectives = {
    high: 'high_priority_level_and_difficult_to_satisfy_ratio_constraints',
    low: 'low_priority_level_ratio_constraints',
    paint: 'paint_color_batches',
  };
  return {
    'vehicles.txt': table([
      ['Date', 'SeqRank', 'Ident', 'Paint Color', ...names],
      ...before.map(({ colour, flags }, c) => ['2005 01 1', c + 1, c + 1, colour, ...flags]),
      ...cars.map(({ ident, colour, flags }, c) => ['2005 01 2', c + 1, ident, colour, ...flags]),
    ]),
    'ratios.txt': table([
      ['Ratio', 'Prio', 'Ident'],
      ...options.map(({ capacity, window }, o) => [`${capacity}/${window}`, Number(names[o][0] === 'H'), names[o]]),
    ]),
    'paint_batch_limit.txt': table([['limitation'], [day.batchLimit]]),
    'optimization_objectives.txt': table([
      ['rank', 'objective name'],
      ...day.ranking.map((part, r) => [r + 1, objectives[part]]),
    ]),
  };
}
