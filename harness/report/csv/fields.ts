import { stringify } from 'csv-stringify/sync';
import type { Ratio } from '../../analysis/ratio.js';
import { getOrMake } from '../../system/maps.js';

export type Field = string | number | boolean | undefined;

/** The columns of a file, in their order: each one's name, and how a line's field is found. */
export type Columns<Line> = Readonly<Record<string, (line: Line) => Field>>;

/** Whether a spreadsheet would evaluate this text, quoted or not. A negative number is harmless. */
export const isFormula = (text: string): boolean =>
  /^(\s*[=+\-@＝＋－＠]|[\t\r])/.test(text) && !/^-\d*\.?\d+(e[-+]?\d+)?$/i.test(text);

const OPTIONS = {
  eof: false,
  // A semicolon or tab is the separator of some spreadsheets, where it would start a cell of the user's choosing.
  quoted_match: /[;\t\r]/,
  cast: {
    boolean: String,
    // A config file refuses such labels. Values, names of files and counters, and old folders can still have such text.
    string: (text: string) => (isFormula(text) ? `'${text}` : text),
  },
};

/** Fields without a line end, so that a part which many rows share is escaped once. */
export function csvFields(fields: readonly Field[]): string {
  return fields.some((field) => typeof field === 'string') ? stringify([fields], OPTIONS) : fields.join(',');
}

/** Gives a function that escapes a text, and remembers it for the many lines that repeat it. */
export function csvText(): (text: string | undefined) => string {
  const known = new Map<string, string>();
  return (text) => (text === undefined ? '' : getOrMake(known, text, () => csvFields([text])));
}

export function csvFile(header: readonly string[], rows: readonly (readonly Field[])[]): string {
  return stringify([header, ...rows], { ...OPTIONS, eof: true });
}

export function csvOf<Line>(lines: readonly Line[], columns: Columns<Line>): string {
  const rows = lines.map((line) => Object.values(columns).map((read) => read(line)));
  return csvFile(Object.keys(columns), rows);
}

/** The columns NAME, NAME_low and NAME_high. */
export function withInterval<Line>(name: string, figures: (line: Line) => readonly Field[]): Columns<Line> {
  return Object.fromEntries(['', '_low', '_high'].map((end, e) => [name + end, (line: Line) => figures(line)[e]]));
}

/** An end that the runs do not bound stays empty. */
export function ratioFields(ratio: Ratio | undefined): Field[] {
  return [ratio?.estimate, ratio?.low, ratio?.high].map((value) =>
    value === 0 || value === Infinity ? undefined : value,
  );
}
