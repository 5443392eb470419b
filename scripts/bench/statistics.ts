// The worst figures of the simulations in simulation.ts, over both kinds of times and 0% to 60% time-outs.
import { max, min } from 'simple-statistics';
import { simulate } from './simulation.js';
import { show } from './measure.js';

const PLAIN = { instances: 40, seeds: 3, pool: false, sweeps: 1000 };
const POOL = { instances: 128, seeds: 4, pool: true, sweeps: 300 };
const CASES = [
  ...[1, 1.5].map((factor) => ({ ...PLAIN, instances: 12, seeds: 5, factor })),
  ...[1, 1.5].map((factor) => ({ ...PLAIN, factor })),
  ...[1, 1.21, 1.5].map((factor) => ({ ...POOL, factor })),
  { ...POOL, instances: 250, seeds: 10, factor: 3 },
];

export function statistics(): void {
  for (const one of CASES) {
    const results = (['exponential', 'log-normal'] as const).flatMap((times) =>
      [0, 0.3, 0.6].map((timeOuts) => simulate({ ...one, times, timeOuts })),
    );
    show(`${one.pool ? 'pool' : 'table'} of ${one.instances} x ${one.seeds}, true ratio ${one.factor}`, {
      'least coverage': min(results.map(({ coverage }) => coverage)),
      'most false calls': max(results.map(({ falseCalls }) => falseCalls)),
      'least decided': min(results.map(({ decided }) => decided)),
      'most runs per row': max(results.map(({ runs }) => runs)),
    });
  }
}
