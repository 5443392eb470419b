// What the functions for a solver's author cost per call, in microseconds of CPU time.
import seedrandom from 'seedrandom';
import { shuffle } from 'simple-statistics';
import { carsOf, check, generate, insertStalls } from '../../harness/index.js';
import { show, timesTheCars } from './measure.js';

/** The best of several rounds. The inputs take turns, or the processor would learn their branches. */
function microseconds<Input>(inputs: readonly Input[], call: (input: Input) => unknown): number {
  const rounds = Array.from({ length: 30 }, () => {
    const before = process.cpuUsage();
    inputs.forEach(call);
    const { user, system } = process.cpuUsage(before);
    return (user + system) / inputs.length;
  });
  return Math.min(...rounds);
}

export function helpers(): void {
  const random = seedrandom('orders');
  for (const factor of [1, 10, 100]) {
    const instance = timesTheCars(generate({ cars: 100, options: 8, configurations: 20 })[0], factor);
    const orders = Array.from({ length: 2000 / factor }, () => shuffle(carsOf(instance), random));
    const sequences = orders.map((order) => insertStalls(instance, order));
    show(`${instance.cars} cars in random orders`, {
      insertStalls: microseconds(orders, (order) => insertStalls(instance, order)),
      check: microseconds(sequences, (sequence) => check(instance, sequence)),
    });
  }
}
