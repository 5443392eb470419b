// What a terminal shows unless it is asked for the details: the answer and the main table, on one screen.
import { formatCount } from '../../text/numbers.js';
import { blocksOf, ofKind, partsOf } from '../contents.js';
import { labelCount, type Report, type ReportTable } from '../model.js';
import { panelsOf, type TextGrid } from './layout.js';
import { gridLines, measure, prose } from './plain-text.js';
import { blockLines, gridOf, joinBlocks, starNote } from './text.js';

/** A screen has 45 lines, and the messages of a sweep take some of them. */
const LINES = 38;
/** Of a large grid, a screen gets this many of the best rows. */
const SCREEN_ROWS = 10;
const FEWEST_ROWS = 8;
/** Labels wrap before a table is cut to fewer columns of figures than this. */
const FEWEST_FIGURES = 4;

function withColumns({ header, rows, labels }: TextGrid, columns: readonly number[]): TextGrid {
  const pick = (cells: readonly string[]): string[] => columns.map((c) => cells[c]);
  return { header: pick(header), rows: rows.map(pick), labels };
}

/** The most columns that fit the width: without wrapping a label, if that leaves enough figures; else by wrapping. */
function fitted(table: ReportTable, width: number): TextGrid {
  const whole = gridOf(table);
  const places = [...whole.header.keys()];
  const withoutLastColumns = places.slice(labelCount(table) + 1).map((_, c) => places.slice(0, -1 - c));
  // From the most columns to the fewest.
  const choices = [places, ...(table.narrower ?? withoutLastColumns)].map((columns) => withColumns(whole, columns));
  const page = { width, gap: 2, measure };
  const fits = (grid: TextGrid): boolean => panelsOf(grid, page).length === 1;
  const fitsUnwrapped = (grid: TextGrid): boolean =>
    fits(grid) && panelsOf(grid, page)[0].rows.every(({ length }) => length === 1);
  const withEnough = choices.filter(({ header }, c) => c === 0 || header.length - labelCount(table) >= FEWEST_FIGURES);
  return (
    withEnough.find(fitsUnwrapped) ?? withEnough.findLast(fits) ?? choices.find(fits) ?? choices[choices.length - 1]
  );
}

function tableLines(table: ReportTable, width: number, room: number): string[] {
  const body = table.rows.length - (table.summaryRows ?? 0);
  const most = Math.min(body, table.bestFirst ? SCREEN_ROWS : LINES);
  const grid = fitted({ ...table, rows: [...table.rows.slice(0, most), ...table.rows.slice(body)] }, width);
  const linesWith = (count: number): string[] => {
    const rest = count < body ? [`${formatCount(body - count)} more rows are in tables.txt.`] : [];
    return [
      ...gridLines({ ...grid, rows: [...grid.rows.slice(0, count), ...grid.rows.slice(most)] }, width),
      ...prose([[...rest, ...table.notes, ...starNote(table)].join(' ')], width),
    ];
  };
  let count = most;
  while (count > FEWEST_ROWS && linesWith(count).length > room) count--;
  return linesWith(count);
}

/** Of a part's tables only the first is shown. These share the lines that the text leaves. */
export function toScreen(report: Report, width: number): string {
  const main = blocksOf(report).filter(({ detail }) => !detail);
  const tables = partsOf(main).flatMap(({ blocks }) => ofKind(blocks, 'table').slice(0, 1));
  const shown = main.filter((block) => block.kind !== 'table' || tables.includes(block));
  const textWith = (linesOf: (table: ReportTable) => string[]): string =>
    joinBlocks([
      ...shown.map((block) => blockLines(block, width, linesOf)),
      prose(['"--details" prints every table and column.'], width),
    ]);
  const linesLeft = LINES - textWith(() => ['']).split('\n').length;
  return textWith((table) => tableLines(table, width, 1 + linesLeft / tables.length));
}
