// runs.csv, which is streamed.
import { featuresOf, type Features } from '../../analysis/features.js';
import type { Experiment } from '../../experiment/experiment.js';
import { idOf, isOutside, type Configuration, type PlannedRun } from '../../experiment/recipe.js';
import { listedRuns } from '../../store/results.js';
import type { Run } from '../../store/run-table.js';
import { getOrMake } from '../../system/maps.js';
import type { Report } from '../model.js';
import { costColumns, parameterColumns } from './columns.js';
import { csvFields, csvText, type Columns } from './fields.js';

type Line = PlannedRun & { readonly run: Run };

/** Spaces separate the names in the column `tables`, so a name's own are percent-encoded. */
const asWord = (name: string): string => name.replace(/[\s\p{Cc}%]/gu, encodeURIComponent);

/** Gives the names of the tables that use a run. Of a pool, a table shows only what all configurations have finished. */
function tablesUsing(
  { tables, configurations, instances }: Experiment,
  sections: Report['sections'],
): (run: PlannedRun) => string {
  const shown = new Map(sections.map(({ compared: { table } }) => [table.name, table]));
  const byConfiguration = new Map<string, { name: string; instances: Set<string>; seeds: Set<number> }[]>();
  for (const table of tables.map((whole) => shown.get(whole.name) ?? whole)) {
    const names = table.instances.map((i) => instances[i].name);
    const members = { name: asWord(table.name), instances: new Set(names), seeds: new Set(table.seeds) };
    for (const index of new Set(table.rows.map(({ configuration }) => configuration))) {
      getOrMake(byConfiguration, configurations[index].label, () => []).push(members);
    }
  }
  return ({ configuration, instance, seed }) =>
    (byConfiguration.get(configuration.label) ?? [])
      .filter((table) => table.instances.has(instance.name) && table.seeds.has(seed))
      .map(({ name }) => name)
      .join(' ');
}

export function* runsCsv({ folder, manifest: { experiment }, results, sections }: Report): Generator<string> {
  const text = csvText();
  const known = new Map<Line['instance'], Features>();
  const features = ({ configuration, instance }: Line): Features =>
    getOrMake(known, instance, () => featuresOf(configuration.origin ?? folder, instance));
  const tables = tablesUsing(experiment, sections);
  const objective: Columns<Line> = { objective: ({ configuration }) => configuration.objective };
  const objectiveVaries = new Set(experiment.configurations.map((one) => one.objective)).size > 1;
  const identity: Columns<Line> = {
    config: ({ configuration }) => text(configuration.label),
    instance: ({ instance }) => text(instance.name),
    seed: ({ seed }) => seed,
    status: ({ run }) => run.status,
    solver: ({ configuration }) => text(configuration.solver),
    tables: (line) => text(tables(line)),
    ...(objectiveVaries && objective),
  };
  const others: Columns<Line> = {
    ...costColumns(experiment),
    lower_bound: ({ run }) => run.lowerBound,
    seconds_to_best: ({ run }) => run.secondsToBest,
    seconds: ({ run }) => run.seconds,
    work_to_best: ({ run }) => run.workToBest,
    work: ({ run }) => run.work,
    cpu_seconds: ({ run }) => run.cpuSeconds,
    peak_memory: ({ run, configuration }) => (isOutside(configuration) ? run.peakMemory : undefined),
    late: ({ run }) => (run.late ? 'late' : undefined),
    disturbed: ({ run }) => run.disturbed,
    error: ({ run }) => text(run.error),
    set: (line) => text(features(line).set[0]),
    cars: ({ instance }) => instance.cars,
    options: (line) => features(line).options,
    utilisation: (line) => features(line).utilisation,
    max_utilisation: (line) => features(line).max_utilisation,
    ...(!objectiveVaries && objective),
    time_limit: ({ configuration: { budget } }) => (budget.unit === 'seconds' ? budget.limit : undefined),
    work_limit: ({ configuration: { budget } }) => (budget.unit === 'work' ? budget.limit : undefined),
    revision: ({ configuration }) => text(String(configuration.revision)),
    cpu: ({ run }) => text(run.cpu),
    run: idOf,
  };
  const { varying, constant } = parameterColumns(experiment, Object.keys({ ...identity, ...others }));
  yield `${csvFields([identity, varying, others, constant].flatMap(Object.keys))}\n`;

  // A configuration's parameters are escaped once, and then count as one field.
  const escapedOnce = (columns: Columns<Configuration>): ((line: Line) => string)[] => {
    const [readers, escaped] = [Object.values(columns), new Map<Configuration, string>()];
    const read = ({ configuration }: Line): string =>
      getOrMake(escaped, configuration, () => csvFields(readers.map((one) => one(configuration))));
    return readers.length > 0 ? [read] : [];
  };
  const readers = [Object.values(identity), escapedOnce(varying), Object.values(others), escapedOnce(constant)].flat();
  for (const line of listedRuns(experiment, results)) yield `${readers.map((read) => read(line)).join(',')}\n`;
}
