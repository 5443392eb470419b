// The configurations that a table's plots draw. Each has one style, which it keeps in all of them.
import type { RowRuns } from '../../analysis/table-runs.js';
import { formatCount, plural } from '../../text/numbers.js';
import { nameOf, type Section } from '../model.js';
import { rowLabels } from '../tables/row-labels.js';
import { inOrderOf } from '../views/sorting.js';
import { COLOURS, STYLES } from './styles.js';

export interface Series {
  readonly row: RowRuns;
  /** As a legend has it: in a large grid, only the values. */
  readonly name: string;
  readonly label: string;
  readonly style: number;
  /** Whether only the page has its curves, and on demand. */
  readonly optional: boolean;
}

export interface Selection {
  /** The reference and the best, in the table's order; then the optional ones, best first. */
  readonly series: readonly Series[];
  /** The configurations with a finished seed. */
  readonly total: number;
  /** What the names consist of, where they are only values. */
  readonly key: readonly string[];
}

export function selectSeries({ data, statistics, ranked }: Section): Selection {
  const reference = statistics.filter(({ row }) => row === data.reference);
  const wanted = [...new Set([...reference, ...inOrderOf(ranked, statistics)])].slice(0, STYLES);
  const leading = new Set(wanted.slice(0, COLOURS.length));
  const { key, name } = rowLabels(data);
  const series = [...statistics.filter((one) => leading.has(one)), ...wanted.slice(leading.size)].map(
    ({ row }, style) => ({ row, name: name(row), label: nameOf(row), style, optional: style >= leading.size }),
  );
  return { series, total: statistics.length, key };
}

export const leadingOf = <T extends Pick<Series, 'optional'>>(series: readonly T[]): T[] =>
  series.filter(({ optional }) => !optional);

/** The page finds a configuration's marks by this class. */
export const classOf = ({ style, optional }: Pick<Series, 'style' | 'optional'>): string =>
  `${optional ? 'optional' : 'curve'}-${style}`;

/** What a plot of `drawn` leaves out. `reason` is why it cannot draw the other leading series. */
export function leftOutNotes({ series, total }: Selection, drawn: readonly Series[], reason = ''): string[] {
  const leading = leadingOf(series);
  const dropped = leading.filter(({ style }) => !drawn.some((one) => one.style === style));
  return [
    ...(leading.length < total
      ? [`Only the reference and the best: ${formatCount(leading.length)} of ${plural(total, 'configuration')}.`]
      : []),
    ...(dropped.length > 0 ? [`Left out, ${reason}: ${dropped.map(({ name }) => name).join('; ')}.`] : []),
  ];
}
