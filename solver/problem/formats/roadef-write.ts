// A production day, and an order of it, in the files of the ROADEF 2005 challenge.
import type { CarClass, DayInstance } from '../instance.js';

const cell = (text: string | number): string =>
  /[;,\t|"]/.test(String(text)) ? `"${String(text).replaceAll('"', '""')}"` : String(text);
const table = (rows: readonly (readonly (string | number)[])[]): string =>
  rows.map((row) => `${row.map(cell).join(';')}\n`).join('');

export const toSolutionFile = (idents: readonly string[]): string =>
  table(idents.map((ident, slot) => [slot + 1, ident]));

/** The four files of a day, by their names. The dates and the idents of the day before are made up. */
export function toRoadefFiles({ options, classes, day }: DayInstance): Record<string, string> {
  const names = day.priorities.map(
    (priority, o) =>
      `${priority === 'high' ? 'H' : 'L'}PRC${day.priorities.slice(0, o + 1).filter((one) => one === priority).length}`,
  );
  const byId = new Map(classes.map((carClass) => [carClass.id, carClass]));
  const fields = ({
    colour = 0,
    options: flags,
  }: {
    colour?: number;
    options: readonly boolean[];
  }): (string | number)[] => [day.colours[colour], ...flags.map(Number)];
  const objectives = {
    high: 'high_priority_level_and_difficult_to_satisfy_ratio_constraints',
    low: 'low_priority_level_ratio_constraints',
    paint: 'paint_color_batches',
  };
  return {
    'vehicles.txt': table([
      ['Date', 'SeqRank', 'Ident', 'Paint Color', ...names],
      ...day.before.map((car, c) => ['2005 01 1', c + 1, c + 1, ...fields(car)]),
      ...day.vehicles.map(({ ident, carClass }, c) => [
        '2005 01 2',
        c + 1,
        ident,
        ...fields(byId.get(carClass) as CarClass),
      ]),
    ]),
    'ratios.txt': table([
      ['Ratio', 'Prio', 'Ident'],
      ...options.map(({ capacity, window }, o) => [
        `${capacity}/${window}`,
        Number(day.priorities[o] === 'high'),
        names[o],
      ]),
    ]),
    'paint_batch_limit.txt': table([['limitation'], [day.batchLimit]]),
    'optimization_objectives.txt': table([
      ['rank', 'objective name'],
      ...day.ranking.map((part, r) => [r + 1, objectives[part]]),
    ]),
  };
}
