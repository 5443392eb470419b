// Two aids to loops that users' solvers call millions of times. Neither knows the problem.

/** `Math.max(0, number)` for a 32-bit integer, without a branch that the processor could mispredict. */
export const positivePart = (number: number): number => number & ~(number >> 31);

const KEPT = 4096;

/**
 * Gives arrays of at least a length, with any content. Making a typed array takes as long as checking a short sequence,
 * so a short array is reused, and is good only until the next call.
 */
export function scratch(): (length: number) => Int32Array {
  const kept = new Int32Array(KEPT);
  return (length) => (length <= KEPT ? kept : new Int32Array(length));
}
