// Numbers and switches as spreadsheets write them.
import { FALSE_WORDS, numberIn, TRUE_WORDS } from '../../spelling.js';

/** Spreadsheets may write 3 as 3.0, 3,00 or 3E+00, and a rank as "3.". */
export function wholeNumberIn(cell = ''): number | undefined {
  const number = numberIn(cell.replace(',', '.'));
  return number !== undefined && Number.isInteger(number) && number >= 0 ? number : undefined;
}

/** A car's rank may have decimals, but never exactly three, so such a mark separates thousands. */
export const rankIn = (cell: string): number | undefined =>
  numberIn(cell.replace(/[,.\s'’](?=\d{3}$)/, '').replace(',', '.'));

export function flagIn(cell: string): 0 | 1 | undefined {
  const word = cell.toLowerCase();
  if (FALSE_WORDS.includes(word) || /^(falsch|faux)$/.test(word)) return 0;
  if (TRUE_WORDS.includes(word) || /^(wahr|vrai)$/.test(word)) return 1;
  const number = wholeNumberIn(cell);
  return number === 0 || number === 1 ? number : undefined;
}
