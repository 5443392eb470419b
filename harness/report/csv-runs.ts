// The two CSV files that grow with the number of runs. They are streamed.
import type { Value } from '../../solver/parameters.js';
import { SOLVERS } from '../../solver/registry.js';
import { runId, type Experiment } from '../experiment/experiment.js';
import type { PlannedRun } from '../experiment/plan.js';
import { RecordReader } from '../store/journal.js';
import { listedRuns } from '../store/results.js';
import { getOrMake } from '../system/maps.js';
import { csvFields, type Field } from './csv.js';
import type { Report } from './model.js';

const RUN_COLUMNS = [
  'instance',
  'seed',
  'status',
  'stalls',
  'seconds_to_best',
  'seconds',
  'work_to_best',
  'work',
  'cpu_seconds',
  'lower_bound',
  'disturbed',
  'cpu',
  'run',
  'error',
];
const SETUP_COLUMNS = ['config', 'solver', 'revision', 'time_limit', 'work_limit'];

function memoised<Key>(compute: (key: Key) => string): (key: Key) => string {
  const known = new Map<Key, string>();
  return (key) => getOrMake(known, key, () => compute(key));
}

/** Every built-in parameter, whatever the config, so that files of different sweeps line up; then outside ones. */
function parameterNames({ defaults, setups }: Experiment): string[] {
  const sources = [
    ...[...SOLVERS.values()].map(({ parameters }) => parameters),
    ...Object.values(defaults),
    ...setups.map(({ parameters }) => parameters),
  ];
  return [...new Set(sources.flatMap(Object.keys))];
}

export function* runsCsv(report: Report): Generator<string> {
  const { experiment } = report.manifest;
  const names = parameterNames(experiment);
  const field = (value: Value | undefined): Field => (typeof value === 'object' ? value.join('+') : value);
  const setupFields = memoised(({ label, solver, revision, budget, parameters }: PlannedRun['setup']) => {
    const values = new Map(Object.entries({ ...experiment.defaults[solver], ...parameters }));
    const limits = budget.unit === 'seconds' ? [budget.limit, undefined] : [undefined, budget.limit];
    return csvFields([label, solver, revision, ...limits, ...names.map((name) => field(values.get(name)))]);
  });
  const text = memoised((value: string | undefined) => (value === undefined ? '' : csvFields([value])));
  const taken = [...SETUP_COLUMNS, ...RUN_COLUMNS];
  yield `${csvFields([...SETUP_COLUMNS, ...names.map((name) => (taken.includes(name) ? `parameter_${name}` : name)), ...RUN_COLUMNS])}\n`;
  for (const { setup, instance, seed, run } of listedRuns(report.manifest.experiment, report.results)) {
    const figures = csvFields([
      run.stalls,
      run.secondsToBest,
      run.seconds,
      run.workToBest,
      run.work,
      run.cpuSeconds,
      run.lowerBound,
    ]);
    yield `${[setupFields(setup), text(instance.name), seed, run.status, figures, run.disturbed, text(run.cpu), runId(setup.id, instance.id, seed), text(run.error)].join(',')}\n`;
  }
}

export function* tracesCsv(report: Report): Generator<string> {
  const text = memoised((value: string) => csvFields([value]));
  const reader = new RecordReader();
  yield `${csvFields(['config', 'instance', 'seed', 'seconds', 'work', 'stalls'])}\n`;
  try {
    for (const { setup, instance, seed, run } of listedRuns(report.manifest.experiment, report.results)) {
      const start = `${text(setup.label)},${text(instance.name)},${seed}`;
      yield reader
        .read(run)
        .trace.map((point) => `${start},${point.join(',')}\n`)
        .join('');
    }
  } finally {
    reader.close();
  }
}
