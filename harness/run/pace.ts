// How fast the core is just now. A neighbour on the same physical core, or a lower clock rate, slows a run down
// without taking any CPU time from it, so only a fixed piece of work can show it.

const TABLE = Int32Array.from({ length: 4096 }, (_, i) => Math.imul(i + 1, 0x9e3779b1));
const ROUNDS = 40_000;
/** The quickest of a few tries is one that nothing interrupted. The first call needs more, until it is compiled. */
const TRIES = { first: 60, later: 4 };
const VALID_MS = 50;

let latest: { at: number; seconds: number } | undefined;

/** Stored runs are compared by this, so it may never change. */
function fixedWork(): void {
  let [a, b, c] = [1, 2, 3];
  for (let i = 0; i < ROUNDS; i++) {
    a = (a + TABLE[i & 4095]) | 0;
    b = b ^ (TABLE[a & 4095] >>> 3);
    c = (c + Math.imul(TABLE[(i * 7) & 4095], i)) | 0;
  }
  // Keeping the result stops the compiler from dropping the loop.
  TABLE[0] = a ^ b ^ c;
}

/** The seconds that the fixed work takes: about a ten-thousandth. */
export function pace(): number {
  if (latest && performance.now() - latest.at < VALID_MS) return latest.seconds;
  let least = Infinity;
  for (let left = latest ? TRIES.later : TRIES.first; left > 0; left--) {
    const start = performance.now();
    fixedWork();
    least = Math.min(least, performance.now() - start);
  }
  latest = { at: performance.now(), seconds: Number((least / 1000).toPrecision(3)) };
  return latest.seconds;
}
