// An order of the cars as a table with a row per car, such as the challenge's lines of rank;ident.
import { within } from '../../spelling.js';
import { dayOf, sequenceOfIdents } from '../day.js';
import { InputError, InvalidError } from '../errors.js';
import type { Instance, Sequence } from '../instance.js';
import { rankIn } from './cells.js';
import { datedRows, ofLastDate, rankOf } from './roadef.js';
import { parseSequence } from './sequence-text.js';
import { findSheet, rowsOf, type ColumnName, type File } from './sheet.js';

const RANK = ['SeqRank', 'rank', 'position', 'slot'];

/** A car, by its ident or its class id. */
interface Entry {
  readonly rank: number;
  readonly car: string;
}

/** Other columns are ignored, so the table may be a planner's sheet of vehicles with new ranks. */
function entriesUnderHeader(source: File, name: ColumnName): Entry[] | undefined {
  const sheet = findSheet(source, { required: [name], optional: [RANK, 'Date'] });
  if (!sheet) return undefined;
  const rows = sheet.has('Date') ? ofLastDate(datedRows(sheet)) : sheet.rows;
  // Ranks under an unknown name must not be ignored in favour of the order of the rows.
  const hasRanks = (column: number): boolean =>
    new Set(rows.flatMap(({ cells }) => rankIn(cells[column]) ?? [])).size === rows.length;
  if (!sheet.has(RANK) && sheet.header.some((_, column) => column !== sheet.column(name) && hasRanks(column))) {
    return undefined;
  }
  return rows.map((row) => ({ rank: rankOf(sheet, row, RANK), car: sheet.cell(row, sheet.column(name)) }));
}

/** Rows of a rank and a car. Skipping the other rows is safe, since a missing car makes the sequence invalid. */
function entriesInPairs(source: File, { cars, whole }: Instance): Entry[] | undefined {
  const rows = rowsOf(source).map(({ cells }) => (cells.length === 1 ? cells[0].split(/\s+/) : cells));
  if (cars > 1 && rows.filter((cells) => cells.length > 2 && cells.some(rankIn)).length >= cars) {
    const header = whole ? 'SeqRank and Ident' : 'slot and class';
    throw InputError.at(source.file, undefined, `expected two columns, or a header that names the columns ${header}`);
  }
  const pairs = rows.filter((cells) => cells.length === 2 && !cells[0].startsWith('#'));
  const idents = new Set(whole && 'day' in whole ? whole.day.vehicles.map(({ ident }) => ident) : []);
  const hasIdents = (column: number): boolean => pairs.some((cells) => idents.has(cells[column]));
  const entries = (hasIdents(0) && !hasIdents(1) ? pairs.map((cells) => cells.toReversed()) : pairs)
    .map(([rank, car]) => ({ rank: rankIn(rank), car }))
    .filter((entry): entry is Entry => entry.rank !== undefined);
  // Fewer pairs are a plain list that was wrapped.
  return entries.length >= (whole ? Math.min(cars, rows.length / 2) : cars) ? entries : undefined;
}

function inOrder(entries: readonly Entry[]): string[] {
  const ranked = entries.toSorted((a, b) => a.rank - b.rank);
  const twice = ranked.find(({ rank }, r) => rank === ranked[r - 1]?.rank);
  if (twice) throw new InvalidError(`the rank ${twice.rank} is given twice`);
  return ranked.map(({ car }) => car);
}

/** Undefined if the file is no such table. A production day's table has idents, unless its header names classes. */
export function readOrderTable(
  source: File,
  instance: Instance,
): { sequence: Sequence; objective?: 'roadef' } | undefined {
  const idents = instance.whole && entriesUnderHeader(source, 'Ident');
  const classes = idents ? undefined : entriesUnderHeader(source, ['class', 'class id']);
  const entries = idents ?? classes ?? entriesInPairs(source, instance);
  if (!entries) return undefined;
  const cars = inOrder(entries);
  if (instance.whole && !classes) return { sequence: sequenceOfIdents(dayOf(instance), cars), objective: 'roadef' };
  return { sequence: within(source.file, () => parseSequence(cars.map((id) => id || '-').join(' '))) };
}
