/** The largest input that carseq takes. Each is checked before memory is taken for it. */
export const LIMITS = {
  cars: 100_000,
  options: 64,
  classes: 4096,
  window: 1000,
  slots: 2_000_000,
  violations: 1_000_000_000,
  fileBytes: 16 * 2 ** 20,
  runs: 5_000_000,
  /** The manifest lists them all, in one text. */
  rows: 1_500_000,
  nesting: 32,
  aliases: 1000,
} as const;

export function overLimit(what: string, value: number, limit: number): string {
  return `${what}: ${value.toLocaleString('en-US')} is over the limit of ${limit.toLocaleString('en-US')}`;
}
