import type { Located } from './draft.js';
import type { Source } from './source.js';

// The first nine instances of CSPLib's data.txt lack their capacities and windows. They are known by an FNV hash of
// their class rows, so that no other file is completed by a guess.
const KNOWN = new Set([
  0x14e3f773, 0x50e3e6b0, 0x1a5b05a, 0xfb32a249, 0xc917309f, 0xdf7a0694, 0x46261b10, 0xa45c27ba, 0xc2add713,
]);
const CAPACITIES = [1, 2, 1, 2, 1];
const WINDOWS = [2, 3, 3, 5, 5];

/** The rows of capacities and windows, if these class rows are those of a known instance. */
export function missingOptions(classRows: readonly Located[]): Located[][] | undefined {
  const hash = classRows.reduce((sum, { value }) => Math.imul(sum ^ value, 0x01000193) >>> 0, 0x811c9dc5);
  return KNOWN.has(hash) ? [CAPACITIES, WINDOWS].map((row) => row.map((value) => ({ value }))) : undefined;
}

export function noteSupplied({ file, notify }: Source, count: number): void {
  if (count === 0) return;
  const supplied = `the capacities ${CAPACITIES.join(' ')} and windows ${WINDOWS.join(' ')}`;
  notify(`${file}: supplied ${supplied} that CSPLib omits for ${count} known instance${count > 1 ? 's' : ''}`);
}
