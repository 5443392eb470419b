// A timed run also counts its work, so the same runs can be analysed in work by right-censoring them at a common limit.
import type { Observation, Sample } from '../../analysis/sample.js';
import { recordAt } from '../../store/journal.js';
import type { Run } from '../../store/run-table.js';

/** The largest work limit that every run reached, apart from those that met their goal or were disturbed. */
export function commonWorkLimit(runs: readonly Run[]): number {
  const censored = runs.filter(({ status, disturbed }) => status === 'limit' && !disturbed);
  return censored.length > 0
    ? censored.reduce((least, { work = 0 }) => Math.min(least, work), Infinity)
    : runs.reduce((most, { work = 0 }) => Math.max(most, work), 0);
}

/** The runs right-censored at `limit`, with their times measured in work. */
export function censorAtWork(sample: Sample, limit: number): Sample {
  const censor = (observation: Observation): Observation => {
    const run = observation.run as Run;
    const work = run.workToBest ?? Infinity;
    // A wait for a core changes no count of work, so it spoils only a run that it stopped short of the limit.
    const disturbed = observation.disturbed && observation.time === Infinity && (run.work ?? 0) < limit;
    if (work <= limit) return { ...observation, disturbed, time: observation.time < Infinity ? work : Infinity };
    const cost = recordAt(run).trace.findLast((point) => (point[1] as number) <= limit)?.[2];
    return { ...observation, disturbed, time: Infinity, cost };
  };
  return sample.map((runs) => runs.map(censor));
}
