// Monte Carlo simulation of a comparison between a candidate configuration and a reference, with right-censored times.
// It measures the coverage of the confidence intervals, and the rate of false verdicts.
import seedrandom from 'seedrandom';
import { mean, quantile } from 'simple-statistics';
import { Evidence } from '../../harness/analysis/group-sequential.js';
import type { Outcome, Verdict } from '../../harness/analysis/rule.js';
import { judgeRows } from '../../harness/analysis/verdicts.js';
import { idOf, type PlannedRun } from '../../harness/experiment/recipe.js';
import { DEFAULT_MARGIN, type Table } from '../../harness/experiment/table.js';
import type { Run } from '../../harness/store/run-table.js';
import { getOrMake } from '../../harness/system/maps.js';

export interface Scenario {
  readonly times: 'exponential' | 'log-normal';
  /** The share of the reference's runs that reach the limit. */
  readonly timeOuts: number;
  /** The candidate's true time over the reference's. */
  readonly factor: number;
  /** The share of the instances that the candidate never solves. */
  readonly loses?: number;
  /** The stalls that an unsolved run of the candidate leaves more than one of the reference. */
  readonly extraCost?: number;
  /** The share of runs that fail: the reference's and the candidate's. */
  readonly errors?: readonly [number, number];
  readonly instances: number;
  readonly seeds: number;
  readonly pool: boolean;
  readonly sweeps: number;
}

interface Simulated {
  /** Of the intervals of the time ratio or, with `extraCost`, of the cost. With `loses` there is no true ratio. */
  readonly coverage?: number;
  readonly falseCalls: number;
  readonly decided: number;
  /** Per configuration, on average. */
  readonly runs: number;
}

/** A verdict is false if it contradicts the true difference of highest priority, or reports a mix that is not there. */
function trueOutcomes({ factor, loses = 0, extraCost = 0, errors = [0, 0] }: Scenario): Record<Outcome, boolean> {
  const higherPriority = [errors[1] - errors[0], loses, extraCost].filter((loss) => loss !== 0);
  const losses = [...higherPriority, factor - 1];
  return {
    better: losses[0] < 0,
    worse: losses[0] > 0,
    mixed: losses.some((loss) => loss > 0) && losses.some((loss) => loss < 0),
    equivalent: higherPriority.length === 0 && Math.max(factor, 1 / factor) <= DEFAULT_MARGIN,
    unclear: true,
  };
}

export function simulate(scenario: Scenario): Simulated {
  const { times, timeOuts, factor, loses = 0, extraCost = 0, errors = [0, 0], pool, sweeps } = scenario;
  const random = seedrandom.alea(JSON.stringify(scenario));
  const normal = (): number => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  const noise = (): number => (times === 'exponential' ? -Math.log(1 - random()) : Math.exp(1.5 * normal()));
  const hardness = (): number => 10 ** (3 * random() - 1);
  const limit =
    timeOuts === 0
      ? 1e7
      : timeOuts === 1
        ? 1e-9
        : quantile(
            Array.from({ length: 20_000 }, () => hardness() * noise()),
            1 - timeOuts,
          );
  const budget = { unit: 'seconds', limit } as const;
  const instances = Array.from({ length: scenario.instances }, (_, i) => ({ id: String(i), name: String(i), cars: 1 }));
  const configurations = ['reference', 'row'].map((id) => ({
    id,
    label: id,
    solver: 'made up',
    revision: 1,
    kind: 'built-in' as const,
    parameters: {},
    budget,
    bounds: false,
    objective: 'stalls' as const,
  }));
  const table: Table = {
    name: 'simulation',
    kind: 'solved-by-time',
    goal: 'solved',
    columns: 1,
    axes: [],
    reference: 0,
    budget,
    pool,
    compareBy: 'stalls',
    instances: [...instances.keys()],
    seeds: Array.from({ length: scenario.seeds }, (_, s) => s + 1),
    rows: configurations.map(({ label }, configuration) => ({ label, configuration, values: [] })),
  };
  const experiment = { name: table.name, instances, configurations, tables: [table], defaults: {}, programs: {} };

  const verdicts = Array.from({ length: sweeps }, () => {
    const kinds = instances.map(() => ({ scale: hardness(), lost: random() < loses, stalls: 10 ** (1.5 * random()) }));
    const make = ({ configuration, instance }: PlannedRun): Partial<Run> => {
      const isCandidate = configuration.id === 'row';
      const { scale, lost, stalls } = kinds[Number(instance.id)];
      if (random() < errors[Number(isCandidate)]) return { status: 'error' };
      const seconds = isCandidate && lost ? Infinity : scale * noise() * (isCandidate ? factor : 1);
      if (seconds <= limit) return { status: 'solved', stalls: 0, secondsToBest: seconds };
      const left = Math.max(1, Math.round(stalls + Math.sqrt(stalls) * normal()));
      return { status: 'limit', stalls: left + (isCandidate ? extraCost : 0) };
    };
    const made = new Map<string, Run>();
    const find = (run: PlannedRun): Run => getOrMake(made, idOf(run), () => make(run) as Run);
    return {
      ...(judgeRows(new Evidence(experiment, table, { find }))[1]?.verdict as Required<Verdict>),
      runs: made.size / 2,
    };
  });
  const truths = trueOutcomes(scenario);
  const share = (holds: (verdict: (typeof verdicts)[number]) => boolean): number =>
    verdicts.filter(holds).length / sweeps;
  const covers = ({ ratio, values }: Required<Verdict>): boolean => {
    const [interval, truth] = extraCost === 0 ? [ratio, factor] : [values.interval, extraCost * timeOuts];
    return !interval || (interval.low <= truth && truth <= interval.high);
  };
  return {
    coverage: loses > 0 ? undefined : share(covers),
    falseCalls: share(({ outcome }) => !truths[outcome]),
    decided: share(({ outcome }) => outcome !== 'unclear'),
    runs: mean(verdicts.map(({ runs }) => runs)),
  };
}
