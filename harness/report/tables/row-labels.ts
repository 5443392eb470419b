// How a table names its configurations: by their labels or, in a large grid, by a column per parameter.
import type { RowRuns, TableRuns } from '../../analysis/table-runs.js';
import type { Row } from '../../experiment/table.js';
import { NO_FIGURE } from '../../text/numbers.js';
import { nameOf } from '../model.js';

/** More configurations than this are too many to read in the config's order. */
export const LARGE = 12;

export interface RowLabels {
  readonly header: readonly string[];
  cells(row: RowRuns): string[];
  /** In one piece, as a legend needs it. */
  name(row: RowRuns): string;
  /** A sentence on what the names consist of, where they are only values. */
  readonly key: readonly string[];
}

/** What is left of a label without its values on the axes: that of an entry of `rows`. */
function prefixOf({ label, values }: Pick<Row, 'label' | 'values'>, axes: readonly string[]): string {
  const ending = axes
    .flatMap((axis, a) => (values[a] === null ? [] : axis === 'solver' ? values[a] : `${axis}=${values[a]}`))
    .join(', ');
  return label.slice(0, label.length - ending.length).replace(/, $/, '');
}

export function rowLabels({ table: { axes, rows } }: TableRuns): RowLabels {
  if (rows.length <= LARGE || axes.length === 0) {
    return { header: ['configuration'], cells: (row) => [nameOf(row)], name: nameOf, key: [] };
  }
  const prefixed = rows.some((row) => prefixOf(row, axes) !== '');
  const header = [...(prefixed ? ['configuration'] : []), ...axes];
  const cells = (row: RowRuns): string[] => {
    const values = [...(prefixed ? [prefixOf(row, axes)] : []), ...row.values.map((value) => value ?? NO_FIGURE)];
    return values.with(0, nameOf({ ...row, label: values[0] }));
  };
  if (header.length === 1) return { header, cells, name: nameOf, key: [] };
  return { header, cells, name: (row) => cells(row).join(', '), key: [`Names are ${header.join(', ')}.`] };
}
