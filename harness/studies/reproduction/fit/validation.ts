// The check of the fitted scale on the tables that took no part in the fit.
import { csvFile } from '../../../report/csv/fields.js';
import type { ReportTable } from '../../../report/model.js';
import { formatShort } from '../../../text/numbers.js';
import { PAPER_TIME_LIMIT } from '../published.js';
import { otherRowsOf } from '../variants.js';
import { VALIDATION_MARGIN } from './design.js';
import { COLUMNS, errorAt, fitOf, sharesAt, type Trial } from './fit.js';

interface Validation {
  readonly sentence: string;
  readonly table: ReportTable;
  readonly csv: string;
}

export function validate(scale: number, heldOut: Trial): Validation {
  const lines = heldOut.curves.map((curve) => ({
    table: curve.table,
    rows: otherRowsOf(curve.table).length,
    published: COLUMNS * curve.published[COLUMNS - 1],
    ours: COLUMNS * sharesAt(scale, curve, curve.steps.flat())[COLUMNS - 1],
    error: errorAt(scale, [curve]),
  }));
  const error = errorAt(scale, heldOut.curves);
  const own = fitOf(heldOut);
  return {
    sentence:
      `Tables 5 to 7 took no part, and ${error <= VALIDATION_MARGIN ? 'validate' : 'do not validate'} this scale: their RMSE at it is ${error.toFixed(2)}, against a margin of ${VALIDATION_MARGIN}. ` +
      `Alone they would choose ${formatShort(own.scale)} steps${own.atLimit ? ' or more' : ''}, with an RMSE of ${own.error.toFixed(2)}.`,
    table: {
      title: 'The held-out tables, under the best reading and its scale',
      header: ['table', 'rows', `published at ${PAPER_TIME_LIMIT} s`, `ours at ${PAPER_TIME_LIMIT} s`, 'RMSE'],
      rows: lines.map((one) => [
        String(one.table),
        String(one.rows),
        ...[one.published, one.ours].map((solved) => solved.toFixed(1)),
        one.error.toFixed(2),
      ]),
      notes: ['Instances solved, as the mean of the rows other than the defaults, with one seed each.'],
    },
    csv: csvFile(
      ['table', 'rows', 'steps', 'published_solved', 'solved', 'error'],
      lines.map((one) => [
        one.table,
        one.rows,
        scale,
        ...[one.published, one.ours, one.error].map((figure) => Number(figure.toFixed(3))),
      ]),
    ),
  };
}
