// Predicts how long runs take from a few others, most of which may have been cut short (right-censored).
//
// The time to the goal is taken as exponential, as is usual for local search (Hoos and Stützle, 1999). Its rate is a product
// of log-normal frailties of the instance, the configuration and the run (Clayton, 1991), which gives the heavy tail.
// Metropolis-within-Gibbs draws from the posterior, so the predictions spread widely where the samples tell little.
import { mean, probit, sum } from 'simple-statistics';
import { getOrMake } from '../system/maps.js';

export interface Cell {
  readonly instance: string;
  /** The parameters, without the limit. */
  readonly setting: string;
}

interface Sample extends Cell {
  readonly seconds: number;
  /** Whether it reached its goal. If not, it would have taken longer. */
  readonly ended: boolean;
}

/** The priors on log rates: each frailty's standard deviation, which counts as so many levels, and that of the mean. */
const PRIOR = { spreads: [2, 0.5, 0.5], levels: 4, ofMean: 4 };
const SWEEPS = { burnIn: 100, perDraw: 3 };

/** Endless draws. Each is a function that gives a random time to the goal, in seconds. */
export function* runTimes(samples: readonly Sample[], random: () => number): Generator<(cell: Cell) => number, never> {
  const normal = (): number => probit(random());
  const levelsOf = ({ instance, setting }: Cell, run: number): unknown[] => [instance, setting, run];
  const factors = PRIOR.spreads.map((spread, f) => {
    const levels = new Map<unknown, { effect: number; runs: number[] }>();
    samples.forEach((one, r) => getOrMake(levels, levelsOf(one, r)[f], () => ({ effect: 0, runs: [] })).runs.push(r));
    return { levels, centre: 0, spread };
  });
  /** Per sample, its seconds times its rate. */
  const hazards = samples.map(({ seconds }) => Math.max(seconds, 1e-6));
  for (let sweep = -SWEEPS.burnIn; ; sweep++) {
    factors.forEach((factor, f) => {
      const { levels, centre, spread } = factor;
      const effects = Array.from(levels.values(), (level) => {
        const { effect, runs } = level;
        const ends = runs.reduce((count, r) => count + Number(samples[r].ended), 0);
        const hazard = runs.reduce((total, r) => total + hazards[r], 0);
        const step = (2 * normal()) / Math.sqrt(ends + spread ** -2);
        const prior = ((effect - centre) ** 2 - (effect + step - centre) ** 2) / (2 * spread ** 2);
        if (Math.log(random()) > ends * step - hazard * Math.expm1(step) + prior) return effect;
        for (const r of runs) hazards[r] *= Math.exp(step);
        return (level.effect += step);
      });
      const precision = levels.size / spread ** 2 + PRIOR.ofMean ** -2;
      if (f === 0) factor.centre = sum(effects) / spread ** 2 / precision + normal() / Math.sqrt(precision);
      const squares = PRIOR.levels * PRIOR.spreads[f] ** 2 + sum(effects.map((one) => (one - factor.centre) ** 2));
      factor.spread = Math.sqrt(squares / sum(Array.from({ length: PRIOR.levels + levels.size }, () => normal() ** 2)));
    });
    if (sweep < 0 || sweep % SWEEPS.perDraw > 0) continue;
    const unseen = factors.map(() => new Map<unknown, number>());
    let run = 0;
    yield (cell) => {
      const effects = levelsOf(cell, --run).map((name, f) => {
        const { levels, centre, spread } = factors[f];
        return levels.get(name)?.effect ?? getOrMake(unseen[f], name, () => centre + spread * normal());
      });
      return -Math.log(random()) / Math.exp(sum(effects));
    };
  }
}

/** Fits log values as an instance's part plus a setting's part, by one pass of backfitting. */
export function fitProduct(values: readonly (Cell & { readonly value: number })[]): (cell: Cell) => number {
  const meansBy = (key: keyof Cell, of: (one: (typeof values)[number]) => number): Map<string, number> => {
    const groups = new Map<string, number[]>();
    for (const one of values) getOrMake(groups, one[key], () => []).push(of(one));
    return new Map([...groups].map(([name, group]) => [name, mean(group)]));
  };
  const ofInstance = meansBy('instance', ({ value }) => Math.log(value));
  const ofSetting = meansBy('setting', ({ value, instance }) => Math.log(value) - (ofInstance.get(instance) as number));
  const ofUnseen = Math.log(mean([...ofInstance.values()].map(Math.exp)));
  return ({ instance, setting }) => Math.exp((ofInstance.get(instance) ?? ofUnseen) + (ofSetting.get(setting) ?? 0));
}
