// Warnings are values with a kind, so that a caller can tell them from progress notes. This file words the warnings
// of solver/, and harness/text/warnings.ts all others.

export interface Warning {
  readonly kind: string;
  readonly text: string;
}

/** Gets the text of every message. For a warning, it also gets the warning as a value. */
export type Notify = (message: string, warning?: Warning) => void;

type Wording = Record<string, (...facts: never[]) => string>;

/** Turns each wording into a function that makes the warning of that kind. */
export function defineWarnings<Kinds extends Wording>(
  wording: Kinds,
): { readonly [Kind in keyof Kinds]: (...facts: Parameters<Kinds[Kind]>) => Warning } {
  const makers = Object.entries(wording).map(([kind, word]) => [
    kind,
    (...facts: never[]): Warning => ({ kind, text: word(...facts) }),
  ]);
  return Object.fromEntries(makers);
}

export function warn(notify: Notify | undefined, warning: Warning): void {
  notify?.(`Warning: ${warning.text}`, warning);
}

export const SOLVER_WARNINGS = defineWarnings({
  columnWithoutRatio: (file: string, column: string) =>
    `${file} has no ratio for the column ${column} of the vehicles, which is left out.`,
  manyEarlierCars: (file: string, day: { line: number; date: string; cars: number; earlier: number }) =>
    `${file}:${day.line}: only the last date, ${day.date}, is sequenced, which has ${day.cars} of the ${day.cars + day.earlier} cars. The others count as the day before.`,
  otherDayFiles: (file: string, others: readonly string[]) =>
    `${file} is read, and not ${others.join(' or ')} beside it.`,
  fragileIdents: (file: string, count: number, example: string, change: string) =>
    `a spreadsheet that opens ${file} would change ${count} of its idents: ${JSON.stringify(example)} would be ${change}. Import the file with its second column as text.`,
});
