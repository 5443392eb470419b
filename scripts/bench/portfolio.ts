// What the paper's methods cost through `definePortfolio`, against `paper`.
import { readSet } from '../../harness/instances/cache.js';
import { searchWith } from '../../solver/module.js';
import { definePortfolio } from '../../solver/portfolio/define.js';
import { solve } from '../../solver/solve.js';
import { show } from './measure.js';

const SEEDS = 10;
const OPTIONS = { workLimit: 4000, timeLimit: Infinity, objective: 'stalls', target: 0, onPulse() {} } as const;

/** A user's portfolio, whose own method is left out of `methods`. */
const MIRROR = definePortfolio({ methods: { mirror: (search) => search.offer(search.sequence().reverse()) } });

/** Runs are interleaved, so that a drift in the machine's speed affects both sides. */
export async function portfolio(): Promise<void> {
  const instances = readSet('hard12');
  // The calls of LNS and shifting are the shortest, so the loop shows most there.
  for (const methods of ['lns+block+shift', 'lns+shift']) {
    const seconds = { paper: 0, portfolio: 0 };
    for (let seed = 0; seed <= SEEDS; seed++) {
      const options = { ...OPTIONS, seed, parameters: { methods } };
      for (const instance of instances) {
        const paper = solve(instance, { ...options, solver: 'paper' });
        const own = await searchWith(MIRROR, instance, options);
        // Seed 0 warms up.
        if (seed === 0) continue;
        seconds.paper += paper.seconds;
        seconds.portfolio += own.seconds;
      }
    }
    show(methods, { 'portfolio over paper': seconds.portfolio / seconds.paper });
  }
}
