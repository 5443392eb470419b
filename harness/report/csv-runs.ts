// runs.csv, which is streamed.
import { max, mean } from 'simple-statistics';
import { utilisation } from '../../solver/problem/instance.js';
import { runId, type InstanceEntry, type Setup } from '../experiment/experiment.js';
import { tidyNumber } from '../experiment/numbers.js';
import { objectiveOf } from '../experiment/objectives.js';
import { setsOf } from '../instances/catalogue.js';
import { instancePath, storedInstance } from '../store/manifest.js';
import { listedRuns } from '../store/results.js';
import { isFile } from '../system/files.js';
import { getOrMake } from '../system/maps.js';
import { apartFrom, parameterFields, parameterNames } from './csv-columns.js';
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
const LATER_COLUMNS = [
  'objective',
  'cost',
  'windows',
  'excess',
  'set',
  'cars',
  'options',
  'utilisation',
  'max_utilisation',
];

const MOST_FRAMES = 50_000;
const SETUP_COLUMNS = ['config', 'solver', 'revision', 'time_limit', 'work_limit'];

/** It forgets once it holds much, since a large sweep may have few runs per key. */
function memoised<Key, Result>(compute: (key: Key) => Result, most = Infinity): (key: Key) => Result {
  const known = new Map<Key, Result>();
  return (key) => {
    const found = known.get(key);
    if (found !== undefined) return found;
    if (known.size >= most) known.clear();
    return getOrMake(known, key, () => compute(key));
  };
}

function instanceFields(folder: string, { id, cars, set }: InstanceEntry): Field[] {
  const instance = isFile(instancePath(folder, id)) ? storedInstance(folder, id) : undefined;
  const use = instance?.options.length ? utilisation(instance) : undefined;
  return [
    setsOf(id).at(0) ?? set,
    cars,
    instance?.options.length,
    use && tidyNumber(mean(use)),
    use && tidyNumber(max(use)),
  ];
}

export function* runsCsv({ folder, manifest: { experiment }, results }: Report): Generator<string> {
  const { first, later } = parameterNames(experiment);
  const released = [
    ...SETUP_COLUMNS,
    ...apartFrom([...SETUP_COLUMNS, ...RUN_COLUMNS], first, 'parameter'),
    ...RUN_COLUMNS,
  ];
  yield `${csvFields([...released, ...apartFrom(released, LATER_COLUMNS, 'run'), ...later])}\n`;

  const text = memoised((value: string | undefined) => (value === undefined ? '' : csvFields([value])));
  const head = memoised((setup: Setup) => {
    const { label, solver, revision, budget } = setup;
    const limits = budget.unit === 'seconds' ? [budget.limit, undefined] : [undefined, budget.limit];
    return csvFields([label, solver, revision, ...limits, ...parameterFields(experiment, setup, first)]);
  });
  const tail = memoised((setup: Setup) => csvFields(parameterFields(experiment, setup, later)));
  const facts = new Map<InstanceEntry, string>();
  // What the runs of a row on an instance have in common, as whole strings, which are quicker to write than their parts.
  const framesOf = memoised((setup: Setup) =>
    memoised(
      (instance: InstanceEntry) => {
        const about = getOrMake(facts, instance, () => csvFields(instanceFields(setup.origin ?? folder, instance)));
        return [
          [head(setup), text(instance.name), ''],
          ['', runId(setup.id, instance.id, 0).slice(0, -1)],
          ['', about, `${tail(setup)}\n`],
        ].map((parts) => parts.join(','));
      },
      Math.ceil(MOST_FRAMES / experiment.setups.length),
    ),
  );
  for (const { setup, instance, seed, run } of listedRuns(experiment, results)) {
    const [start, id, end] = framesOf(setup)(instance);
    const { stalls, windows, excess } = run;
    const objective = objectiveOf(setup);
    const figures = [
      seed,
      run.status,
      stalls,
      run.secondsToBest,
      run.seconds,
      run.workToBest,
      run.work,
      run.cpuSeconds,
      run.lowerBound,
      run.disturbed,
      text(run.cpu),
    ];
    const costs = [seed, text(run.error), objective, { stalls, windows, excess }[objective], windows, excess];
    yield start + figures.join(',') + id + costs.join(',') + end;
  }
}
