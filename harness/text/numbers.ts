// Numbers as a reader sees them.

interface Limit {
  readonly unit: 'seconds' | 'work';
  readonly limit: number;
}

export const NO_FIGURE = '–';

/** Three significant digits, but every digit before the point. */
export function formatNumber(value: number, digits = 3): string {
  return Math.abs(value) >= 10 ** digits ? String(Math.round(value)) : String(Number(value.toPrecision(digits)));
}

/** Thousands as k and millions as M. */
export function formatShort(value: number, digits = 3): string {
  if (value >= 1e6) return `${formatNumber(value / 1e6, digits)}M`;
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

export function formatEffect(effect: number): string {
  return `${effect < 0 ? '-' : '+'}${Math.abs(effect).toFixed(2)}`;
}

export function formatP(p: number): string {
  return p < 0.001 ? '<0.001' : p.toFixed(3);
}

export function unitOf({ unit }: Limit): string {
  return unit === 'seconds' ? 's' : 'work';
}

export function formatBudget({ unit, limit }: Limit): string {
  return unit === 'seconds' ? `${limit} s` : `${formatCount(limit)} steps of work`;
}

export function formatDuration(seconds: number): string {
  if (seconds < 59.5) return `${formatNumber(seconds, 2)} s`;
  const whole = Math.round(seconds);
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  const minutes = Math.round(seconds / 60);
  return `${formatCount(Math.floor(minutes / 60))} h ${minutes % 60} min`;
}
