import seedrandom from 'seedrandom';
import { expect, it } from 'vitest';
import { Alea } from './alea.js';

it("gives seedrandom's stream, in pieces of any size", () => {
  const [plain, blocks] = [seedrandom.alea('seed'), new Alea('seed', 700)];
  for (let count = 1; count <= 700; count += 3) {
    const at = blocks.take(count);
    expect([...blocks.numbers.subarray(at, at + count)]).toEqual(Array.from({ length: count }, () => plain()));
  }
});
