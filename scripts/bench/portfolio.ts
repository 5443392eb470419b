// What a user's portfolio costs against `paper`: with the same methods, and with a method of its own.
import { sum } from 'simple-statistics';
import { readSet } from '../../harness/instances/cache.js';
import { searchWith } from '../../solver/module.js';
import { definePortfolio } from '../../solver/portfolio/define.js';
import { solve, type Solution } from '../../solver/solve.js';
import { show } from './measure.js';
import { meanTime } from './targets.js';

type Runs = Pick<Solution, 'seconds' | 'improvements'>[];

const ALL = 'lns+block+shift';
const BY_WORK = { workLimit: 4000, timeLimit: Infinity };
const BY_TIME = { workLimit: Infinity, timeLimit: 3 };
const SEEDS = 10;

const MIRROR = definePortfolio({ methods: { mirror: (search) => search.offer(search.sequence().reverse()) } });

/** Runs are interleaved, so that a drift in the machine's speed affects both sides. */
async function race(ofPaper: string, ofPortfolio: string, limits: typeof BY_WORK): Promise<Runs[]> {
  const instances = readSet('hard12');
  const sides: Runs[] = [[], []];
  for (let seed = 0; seed <= SEEDS; seed++) {
    const options = { ...limits, seed, objective: 'stalls', target: 0, onPulse() {} } as const;
    for (const instance of instances) {
      sides[0].push(solve(instance, { ...options, solver: 'paper', parameters: { methods: ofPaper } }));
      sides[1].push(await searchWith(MIRROR, instance, { ...options, parameters: { methods: ofPortfolio } }));
    }
  }
  // Seed 0 warms up.
  return sides.map((runs) => runs.slice(instances.length));
}

const timesOf = (runs: Runs): number[] => runs.map(({ seconds }) => seconds);

export async function portfolio(): Promise<void> {
  // The calls of LNS and shifting are the shortest, so the loop shows most there.
  for (const methods of [ALL, 'lns+shift']) {
    const [paper, own] = (await race(methods, methods, BY_WORK)).map(timesOf);
    show(methods, { 'portfolio over paper': sum(own) / sum(paper) });
  }
  const rivals = [ALL, 'lns+mirror'] as const;
  const sides = await race(...rivals, BY_TIME);
  const means = sides.map(timesOf).map(meanTime);
  sides.forEach((runs, s) => {
    const solved = `${runs.filter(({ improvements }) => improvements.at(-1)?.cost === 0).length}/${runs.length}`;
    show(rivals[s], { solved, 'geometric mean (ms)': 1000 * means[s], ratio: means[s] / means[0] });
  });
}
