// The named counts of a run. They are stored with it, so their number and the length of their names are bounded.
import { quote } from './problem/errors.js';
import { show } from './spelling.js';

export const COUNTER_LIMITS = { count: 200, nameLength: 64 };

export type Counters = Readonly<Record<string, number>>;

export class CounterSet {
  private readonly values = new Map<string, number>();

  /** The `exempt` names do not count towards the limit on counters. */
  constructor(private readonly exempt: readonly string[] = []) {}

  /** Returns the reason if the amount is refused. */
  add(name: string, amount: number): string | undefined {
    const before = this.values.get(name);
    const fault = before === undefined ? this.refuseNew(name) : undefined;
    if (fault) return fault;
    const total = typeof amount === 'number' ? (before ?? 0) + amount : NaN;
    if (!Number.isFinite(total)) return `the counter ${quote(name)} must stay a finite number, but got ${show(amount)}`;
    this.values.set(name, total);
    return undefined;
  }

  private refuseNew(name: string): string | undefined {
    const { count, nameLength } = COUNTER_LIMITS;
    if (typeof name !== 'string' || name === '') return `a counter's name is a text, but got ${show(name)}`;
    if (name.length > nameLength) return `the counter ${quote(name)} has a name of over ${nameLength} characters`;
    const limited = [...this.values.keys(), name].filter((one) => !this.exempt.includes(one));
    return limited.length <= count ? undefined : `the counter ${quote(name)} is over the limit of ${count} counters`;
  }

  toObject(): Counters {
    return Object.fromEntries(this.values);
  }
}
