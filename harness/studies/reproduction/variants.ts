// Configurations as changes to the paper's defaults, and the published rows that they stand for.
import { defaultRowOf, PUBLISHED } from './published.js';

/** How a configuration differs from the paper's solver at its defaults. */
export type Variant = Readonly<Record<string, string | number | boolean>>;

export function labelOf({ solver, ...parameters }: Variant): string {
  const settings = Object.entries(parameters).map(([name, value]) => `${name}=${value}`);
  return String(solver ?? (settings.join(', ') || 'the portfolio'));
}

/** A config file's `rows` entry for a variant under a named reading. Readings apply only to the portfolio. */
export function rowFor(
  { solver, ...own }: Variant,
  reading: string,
): { label: string; solver?: unknown; parameters?: Variant } {
  if (solver) return { label: String(solver), solver };
  const parameters = { ...own, ...Object.fromEntries(reading.split(', ').map((setting) => setting.split('='))) };
  return { label: labelOf(parameters), parameters };
}

export interface PublishedRow {
  readonly table: number;
  readonly label: string;
  readonly variant: Variant;
  /** Per column, the instances solved of twelve. */
  readonly counts: readonly number[];
}

/** The labels of Tables 5 to 7 spell their variants; these do not. Rows without LNS solve nothing, and are left out. */
const NAMED: Readonly<Record<number, Readonly<Record<string, Variant>>>> = {
  4: { 'LNS + Shift': { methods: 'lns+shift' }, 'LNS + Block': { methods: 'lns+block' }, LNS: { methods: 'lns' } },
  8: { Forbidden: { lnsWalking: false } },
  9: { Forbidden: { blockWalking: false } },
  10: { Allowed: { shiftWalking: true } },
};

/** The rows of some of Tables 4 to 10, other than that of the defaults. */
export function otherRowsOf(...tables: number[]): PublishedRow[] {
  return tables.flatMap((table) =>
    PUBLISHED[`table-${table}`].rows.flatMap(([label, ...counts]) => {
      const [name, value] = label.split('=');
      const variant = value === undefined ? NAMED[table][label] : { [name]: Number(value) };
      const isDefault = label === defaultRowOf(`table-${table}`);
      return variant && !isDefault ? { table, label, variant, counts: counts.map(Number) } : [];
    }),
  );
}
