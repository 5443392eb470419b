// Seeded simulations of the comparisons: how often an interval holds the true ratio, and how often a call is false.
import seedrandom from 'seedrandom';
import { mean, quantile } from 'simple-statistics';
import { judgeRows, type Verdict } from '../../harness/analysis/verdicts.js';
import { Evidence } from '../../harness/analysis/evidence.js';
import { DEFAULT_MARGIN, type Table } from '../../harness/experiment/experiment.js';
import { idOf, type PlannedRun } from '../../harness/experiment/plan.js';
import type { Run } from '../../harness/store/run-table.js';
import { getOrMake } from '../../harness/system/maps.js';

export interface Scenario {
  readonly times: 'exponential' | 'log-normal';
  /** The share of the reference's runs that reach the limit. */
  readonly timeOuts: number;
  /** The row's true time over the reference's. */
  readonly factor: number;
  readonly instances: number;
  readonly seeds: number;
  readonly pool: boolean;
  readonly sweeps: number;
}

export interface Simulated {
  readonly coverage: number;
  readonly falseCalls: number;
  readonly decided: number;
  /** Per row, on average. */
  readonly runs: number;
}

export function simulate(scenario: Scenario): Simulated {
  const { times, timeOuts, factor, pool, sweeps } = scenario;
  const random = seedrandom.alea(JSON.stringify(scenario));
  const normal = (): number => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  const noise = (): number => (times === 'exponential' ? -Math.log(1 - random()) : Math.exp(1.5 * normal()));
  const hardness = (): number => 10 ** (3 * random() - 1);
  const limit =
    timeOuts === 0
      ? 1e7
      : quantile(
          Array.from({ length: 20_000 }, () => hardness() * noise()),
          1 - timeOuts,
        );
  const budget = { unit: 'seconds', limit } as const;
  const instances = Array.from({ length: scenario.instances }, (_, i) => ({ id: String(i), name: String(i), cars: 1 }));
  const setups = ['reference', 'row'].map((id) => ({
    id,
    label: id,
    solver: 'made up',
    revision: 1,
    parameters: {},
    budget,
    bounds: false,
  }));
  const table: Table = {
    ...{ name: 'simulation', kind: 'solved-by-time', goal: 'solved', columns: 1, axes: [], reference: 0, budget, pool },
    instances: [...instances.keys()],
    seeds: Array.from({ length: scenario.seeds }, (_, s) => s + 1),
    rows: setups.map(({ label }, setup) => ({ label, setup, values: [] })),
  };
  const experiment = { name: table.name, instances, setups, tables: [table], defaults: {}, programs: {} };

  const decisions = Array.from({ length: sweeps }, () => {
    const scales = instances.map(hardness);
    const made = new Map<string, Run>();
    const find = (run: PlannedRun): Run =>
      getOrMake(made, idOf(run), () => {
        const seconds = scales[Number(run.instance.id)] * noise() * (run.setup.id === 'row' ? factor : 1);
        return (
          seconds <= limit ? { status: 'solved', stalls: 0, secondsToBest: seconds } : { status: 'limit', stalls: 1 }
        ) as Run;
      });
    return {
      ...(judgeRows(new Evidence(experiment, table, { find }))[1]?.decision as Required<Verdict>),
      runs: made.size / 2,
    };
  });
  const truths = {
    better: factor < 1,
    worse: factor > 1,
    equivalent: Math.max(factor, 1 / factor) <= DEFAULT_MARGIN,
    unclear: true,
  };
  const share = (holds: (decision: (typeof decisions)[number]) => boolean): number =>
    decisions.filter(holds).length / sweeps;
  return {
    coverage: share(({ ratio }) => ratio.low <= factor && factor <= ratio.high),
    falseCalls: share(({ outcome }) => !truths[outcome]),
    decided: share(({ outcome }) => outcome !== 'unclear'),
    runs: mean(decisions.map(({ runs }) => runs)),
  };
}
