// The kernel's current sequence as a user's method sees it: in class ids, and with every argument checked before the
// kernel gets it.
import { wrongCars } from '../problem/checker.js';
import type { Instance, Sequence } from '../problem/instance.js';
import { LIMITS } from '../problem/limits.js';
import { groupsByClass, toSequence, type Model } from '../problem/model.js';
import { show } from '../spelling.js';
import type { PortfolioKernel } from './kernel.js';

/** MAX_OPEN in assembly/open-slots.ts. */
const MOST_FREED = 40_000;
/** More than any sequence can cost. */
const ANY_SLACK = 2 ** 31 - 1;

const isList = (value: unknown): value is ArrayLike<unknown> => Array.isArray(value) || ArrayBuffer.isView(value);

export class CurrentSequence {
  /** Per class id, its place among the instance's classes. */
  private readonly places: number[] = [];
  private readonly demands: Int32Array;
  private readonly groups: Uint16Array;
  private readonly carsLeft: Int32Array;
  /** Views of the kernel's memory, which does not grow once a search has started. */
  private readonly slots: Uint16Array;
  private readonly order: Uint16Array;

  constructor(
    private readonly kernel: PortfolioKernel,
    private readonly model: Model,
    private readonly instance: Instance,
  ) {
    const groupOf = groupsByClass(model);
    instance.classes.forEach(({ id }, place) => (this.places[id] = place));
    this.demands = Int32Array.from(instance.classes, ({ demand }) => demand);
    this.groups = Uint16Array.from(instance.classes, ({ id }) => groupOf.get(id) ?? 0);
    this.carsLeft = this.demands.slice();
    this.slots = new Uint16Array(kernel.memory.buffer, kernel.sequenceAddress());
    this.order = new Uint16Array(kernel.memory.buffer, kernel.orderAddress());
  }

  read(): (number | null)[] {
    return toSequence(this.model, this.slots, this.kernel.currentLength());
  }

  offer(sequence: Sequence, acceptWorse: boolean): boolean {
    if (!isList(sequence)) throw new Error(`offer() takes a list of class ids, but got ${show(sequence)}`);
    if (!this.writeOrder(sequence)) throw new Error(`offer() got a wrong sequence: ${this.faultOf(sequence)}`);
    const taken = !!this.kernel.takeOrder(acceptWorse ? ANY_SLACK : 0);
    if (taken || !acceptWorse) return taken;
    throw new Error(`offer() got an order that is over the limit of ${LIMITS.slots.toLocaleString('en-US')} slots`);
  }

  /** Returns whether the sequence has exactly the instance's cars. It runs for each offer, so `faultOf` finds the reason. */
  private writeOrder(sequence: Sequence): boolean {
    const { places, groups, carsLeft, order } = this;
    carsLeft.set(this.demands);
    let cars = 0;
    for (let slot = 0; slot < sequence.length; slot++) {
      const id = sequence[slot];
      if (id === null) continue;
      const place = typeof id === 'number' ? places[id] : undefined;
      if (place === undefined || --carsLeft[place] < 0) return false;
      order[cars++] = groups[place];
    }
    return cars === this.model.cars;
  }

  private faultOf(sequence: Sequence): string {
    const ids = Array.from(sequence);
    const stray = ids.findIndex((id) => id !== null && typeof id !== 'number');
    if (stray >= 0) return `index ${stray} holds ${show(ids[stray])}, which is neither a class id nor null`;
    return wrongCars(this.instance, ids) ?? 'it changed while it was read';
  }

  repair(given: Iterable<number>): boolean {
    const { kernel } = this;
    if (typeof given !== 'object' || typeof given?.[Symbol.iterator] !== 'function') {
      throw new Error(`repair() takes a list of slots, but got ${show(given)}`);
    }
    const slots = [...given];
    const length = kernel.currentLength();
    for (const slot of slots) {
      if (Number.isInteger(slot) && slot >= 0 && slot < length) continue;
      throw new Error(`repair() got the slot ${show(slot)}, but the sequence has the slots 0 to ${length - 1}`);
    }
    if (slots.length > MOST_FREED) {
      throw new Error(`repair() frees at most ${MOST_FREED} slots, but got ${slots.length}`);
    }
    for (const slot of slots) kernel.markSlot(slot);
    return !!kernel.repairMarked();
  }
}
