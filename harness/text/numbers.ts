// Number formats for reports and messages.

interface Limit {
  readonly unit: 'seconds' | 'work';
  readonly limit: number;
}

export const NO_FIGURE = '–';

export const orNone = <T>(value: T | undefined, format: (value: T) => string): string =>
  value === undefined ? NO_FIGURE : format(value);

/** The first `most` of `total` items, and then "and 7 more". */
export function firstFew(items: readonly string[], most: number, total = items.length): string[] {
  const shown = items.slice(0, most);
  return total > shown.length ? [...shown, `and ${formatCount(total - shown.length)} more`] : shown;
}

/** Three significant digits, but every digit before the point. */
export function formatNumber(value: number, digits = 3): string {
  return Math.abs(value) >= 10 ** digits ? String(Math.round(value)) : String(Number(value.toPrecision(digits)));
}

/** 14369943 as 14.4M, and 52300 as 52.3k. */
export function formatShort(value: number, digits = 3): string {
  // Rounded first, so that 999,999 is 1M and not 1000k.
  if (Number(value.toPrecision(digits)) >= 1e6) return `${formatNumber(value / 1e6, digits)}M`;
  return value >= 1e4 ? `${formatNumber(value / 1e3, digits)}k` : formatNumber(value, digits);
}

export function formatCount(count: number): string {
  return count.toLocaleString('en-US');
}

export function plural(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function formatPercent(share: number): string {
  // Neither "all" nor "none" may come from rounding.
  return `${share > 0 && share < 1 ? Math.min(99, Math.max(1, Math.round(100 * share))) : 100 * share}%`;
}

/** For a share that may be one in a million, which `formatPercent` would show as 1%. */
export function formatSmallPercent(share: number): string {
  if (share === 0 || share >= 0.01) return formatPercent(share);
  return share < 1e-4 ? '<0.01%' : `${formatNumber(100 * share, 1)}%`;
}

export function formatEffect(effect: number): string {
  return `${effect < 0 ? '-' : '+'}${Math.abs(effect).toFixed(2)}`;
}

export function formatP(p: number): string {
  return p < 0.001 ? '<0.001' : p.toFixed(3);
}

/** Work is counted in the solver's steps. */
export function unitOf({ unit }: Pick<Limit, 'unit'>): string {
  return unit === 'seconds' ? 's' : 'steps';
}

/** What the limit measures. */
export function quantityOf({ unit }: Pick<Limit, 'unit'>): 'time' | 'work' {
  return unit === 'seconds' ? 'time' : 'work';
}

/** A time or an amount of work, for a column whose heading has the unit: "0.123" or "14.4M". */
export function formatAmount(value: number, { unit }: Pick<Limit, 'unit'>): string {
  return unit === 'seconds' ? formatNumber(value) : formatShort(value);
}

/** The same with its unit: "0.123 s" or "14.4M steps". */
export function formatWithUnit(value: number, budget: Pick<Limit, 'unit'>): string {
  return `${formatAmount(value, budget)} ${unitOf(budget)}`;
}

/** A limit is never rounded: "10 s" or "22.5M steps". */
export function formatBudget(budget: Limit): string {
  return `${budget.unit === 'seconds' ? budget.limit : formatShort(budget.limit, 15)} ${unitOf(budget)}`;
}

export function formatDuration(seconds: number): string {
  if (seconds < 59.5) return `${formatNumber(seconds, 2)} s`;
  const whole = Math.round(seconds);
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  const minutes = Math.round(seconds / 60);
  return `${formatCount(Math.floor(minutes / 60))} h ${minutes % 60} min`;
}

/** As `memoryLimit` spells it, in powers of 1,024: 500M, 2G. */
export function formatMemory(bytes: number): string {
  return bytes % 2 ** 30 === 0 ? `${bytes / 2 ** 30}G` : `${Number((bytes / 2 ** 20).toFixed(1))}M`;
}
