// The stream of seedrandom's Alea (Baagøe, 2010), a multiply-with-carry generator, made a block at a time for speed.
import seedrandom from 'seedrandom';

const MULTIPLIER = 2091639;
const BLOCK = 1024;

export class Alea {
  /** The last three numbers that were made are the generator's state, with `carry`. */
  readonly numbers: Float64Array;
  private carry: number;
  private taken: number;

  /** `most` is the largest count that `take` will get. */
  constructor(seed: string, most: number) {
    const { s0, s1, s2, c } = seedrandom.alea(seed, { state: true }).state();
    this.numbers = new Float64Array(most + BLOCK);
    this.taken = this.numbers.length;
    this.numbers.set([s0, s1, s2], this.taken - 3);
    this.carry = c;
  }

  /** The place in `numbers` of the next `count` numbers, each from 0 to below 1. */
  take(count: number): number {
    if (this.taken + count > this.numbers.length) this.refill();
    return (this.taken += count) - count;
  }

  private refill(): void {
    const { numbers, taken } = this;
    let { carry } = this;
    const { length } = numbers;
    let s0 = numbers[length - 3];
    let s1 = numbers[length - 2];
    let s2 = numbers[length - 1];
    numbers.copyWithin(0, taken);
    for (let at = length - taken; at < length; at++) {
      // Every step is exact. The carry joins last, and seldom overflows, so a number need not wait for the one before.
      const product = MULTIPLIER * s0;
      const whole = product | 0;
      let next = product - whole + carry / 2 ** 32;
      carry = whole;
      if (next >= 1) {
        next--;
        carry++;
      }
      numbers[at] = next;
      s0 = s1;
      s1 = s2;
      s2 = next;
    }
    this.carry = carry;
    this.taken = 0;
  }
}
