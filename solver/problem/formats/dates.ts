// The dates of a sheet, in the forms that planners and spreadsheets write. Only their order matters.
//
// A form such as 03/04/2026 has several readings. A file uses one reading per form, so a reading stays possible only if
// it fits every date of that form. The file is ambiguous if the possible readings put its dates in different orders.
import { InputError, quote } from '../errors.js';

interface DateCell {
  readonly text: string;
  readonly line: number;
}

/** From the three fields of a date to a count of days, or to undefined if there is no such day. */
type Reading = (fields: readonly string[]) => number | undefined;

interface Form {
  readonly pattern: RegExp;
  readonly readings: readonly Reading[];
}

const DAY_MS = 86_400_000;
/** How the months' names start in English, German, French, Spanish, Italian, Portuguese and Dutch. */
const MONTHS = [
  ...[/^(j[aä]n|ene|gen)/i, /^f[eé][bv]/i, /^(m[aä]r|mrz|mrt)/i, /^a[pvb]r/i, /^(ma[yig]|mei)/i, /^(jun|juin|giu)/i],
  ...[/^(jul|juil|lug)/i, /^(aug|ao[uû]|ago)/i, /^se[pt]/i, /^o[cktu]t/i, /^nov/i, /^d[eéi][cz]/i],
];

/** The number of the month that a word names, from 1; 0 for any other word. */
export const monthNamed = (word: string): number => MONTHS.findIndex((start) => start.test(word)) + 1;

function calendarDay(yearText: string, monthText: string, dayText: string): number | undefined {
  const year = Number(yearText) + (yearText.length === 2 ? 2000 : 0);
  const month = (/^\d/.test(monthText) ? Number(monthText) : monthNamed(monthText)) - 1;
  const date = new Date(Date.UTC(year, month, Number(dayText)));
  return date.getUTCMonth() === month ? date.getTime() / DAY_MS : undefined;
}

/** ISO 8601: week 1 holds 4 January, and day 1 is its Monday. */
const yearWeekDay: Reading = (fields) => {
  const [year, week, day] = fields.map(Number);
  if (week > 53 || day > 7) return undefined;
  const fourth = new Date(Date.UTC(year, 0, 4));
  return fourth.getTime() / DAY_MS - (fourth.getUTCDay() || 7) + 7 * (week - 1) + day;
};
const yearMonthDay: Reading = ([year, month, day]) => calendarDay(year, month, day);
const dayMonthYear: Reading = ([day, month, year]) => calendarDay(year, month, day);
const monthDayYear: Reading = ([month, day, year]) => calendarDay(year, month, day);
/** A date in a cell that is formatted as a number counts the days since 30 December 1899. */
const serial: Reading = ([days]) => Number(days) - 25_569;

const FORMS: readonly Form[] = [
  { pattern: /^(\d{4})-(0[1-9]|1[0-2])-(\d\d)$/, readings: [yearMonthDay] },
  { pattern: /^(\d{4})(?:\s+|-)(\d\d?)(?:\s+|-)(\d\d?)$/, readings: [yearWeekDay, yearMonthDay] },
  { pattern: /^(\d{4})-?W(\d\d)-?(\d)$/i, readings: [yearWeekDay] },
  { pattern: /^(\d{4})[/.](\d\d?)[/.](\d\d?)$/, readings: [yearMonthDay] },
  { pattern: /^(\d{4})(\d\d)(\d\d)$/, readings: [yearMonthDay] },
  { pattern: /^(\d\d?)\. ?(\d\d?)\. ?(\d{4}|\d\d)$/, readings: [dayMonthYear] },
  { pattern: /^(\d\d?)[/-](\d\d?)[/-](\d{4}|\d\d)$/, readings: [dayMonthYear, monthDayYear] },
  { pattern: /^(\d\d?)(?:st|nd|rd|th)?[ ./-]*(\p{L}{3,})[ .,/-]*(\d{4}|\d\d)$/u, readings: [dayMonthYear] },
  { pattern: /^(\p{L}{3,})[ .-]+(\d\d?)(?:st|nd|rd|th)?[ ,-]+(\d{4}|\d\d)$/u, readings: [monthDayYear] },
  { pattern: /^([3-6]\d{4})(?:[.,]0+)?$/, readings: [serial] },
];

/** Without a weekday in front or a time behind. */
const bare = (text: string): string =>
  text
    .replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+/i, '')
    .replace(/(T|,?\s+)\d\d?:\d\d(:\d\d(\.\d+)?)?\s*([AP]M|Z|[+-]\d\d:?\d\d)?$/i, '');

const formOf = (text: string): Form | undefined => FORMS.find(({ pattern }) => pattern.test(bare(text)));
const fieldsOf = ({ pattern }: Form, text: string): string[] => pattern.exec(bare(text))?.slice(1) ?? [];

export const looksLikeDate = (text: string): boolean => formOf(text) !== undefined;

/** For each reading that fits all the cells of this form, the day of each cell. */
function possibleDays(file: string, form: Form, cells: readonly DateCell[]): Map<string, number>[] {
  let { readings } = form;
  for (const { text, line } of cells) {
    const fitting = (reading: Reading): boolean => reading(fieldsOf(form, text)) !== undefined;
    readings = readings.filter(fitting);
    if (readings.length > 0) continue;
    const cause = form.readings.some(fitting) ? 'has its fields in another order than the dates above' : 'is no date';
    throw InputError.at(file, line, `${quote(text)} ${cause}; write all dates as in 2026-03-31`);
  }
  return readings.map((reading) => new Map(cells.map(({ text }) => [text, reading(fieldsOf(form, text)) as number])));
}

/** Maps the text of each date to a number that rises with the date. Two spellings of one day get the same number. */
export function orderOfDates(file: string, all: readonly DateCell[]): Map<string, number> {
  const cells = [...new Map(all.toReversed().map((cell) => [cell.text, cell])).values()].sort(
    (a, b) => a.line - b.line,
  );
  // The challenge's "year week day" sorts field by field, whichever way the plant numbers its weeks.
  if (cells.every(({ text }) => /^\d{4}\s+\d\d?\s+\d\d?$/.test(text))) {
    return new Map(
      cells.map(({ text }) => [text, text.split(/\s+/).reduce((day, part) => 100 * day + Number(part), 0)]),
    );
  }
  const odd = cells.find(({ text }) => !looksLikeDate(text));
  if (odd) {
    const expected = 'expected a date such as 2026-03-31, or a year, week and day such as "2026 14 2"';
    throw InputError.at(file, odd.line, `${expected}, but found ${odd.text ? quote(odd.text) : 'an empty cell'}`);
  }
  let choices = [new Map<string, number>()];
  for (const form of FORMS) {
    const own = cells.filter(({ text }) => formOf(text) === form);
    if (own.length === 0) continue;
    const days = possibleDays(file, form, own);
    choices = choices.flatMap((earlier) => days.map((more) => new Map([...earlier, ...more])));
  }
  const [first, ...others] = choices;
  const dayOf = (days: Map<string, number>, { text }: DateCell): number => days.get(text) as number;
  const sorted = cells.toSorted((a, b) => dayOf(first, a) - dayOf(first, b));
  for (const [i, later] of sorted.slice(1).entries()) {
    const order = (days: Map<string, number>): number => Math.sign(dayOf(days, later) - dayOf(days, sorted[i]));
    if (others.every((days) => order(days) === order(first))) continue;
    const cause = `it is unclear whether ${quote(later.text)} is later than ${quote(sorted[i].text)} on line ${sorted[i].line}`;
    throw InputError.at(file, later.line, `${cause}; write all dates as in 2026-03-31`);
  }
  return first;
}
