// `carseq compare`: the configurations of several folders as one experiment, whose runs stay where they are. Read on in:
// - align.ts: what the folders have in common
// - paired-runs.ts: the test between two folders
// - gate.ts: each configuration against its counterpart, for `--fail-on-slowdown`
// - chapter.ts and notes.ts: what the report says
import { realpathSync } from 'node:fs';
import { resolve, sep } from 'node:path';
import { InputError } from '../../../solver/problem/errors.js';
import type { Objective } from '../../../solver/problem/objective.js';
import { compareSamples } from '../../analysis/comparison.js';
import type { TestChoice } from '../../analysis/group-sequential.js';
import { assessHealth } from '../../analysis/health.js';
import type { Configuration, InstanceEntry, PlannedRun } from '../../experiment/recipe.js';
import { DEFAULT_COLUMNS, type Table } from '../../experiment/table.js';
import { isSweepFolder } from '../../folder/sweep-folder.js';
import { buildReport } from '../../report/build.js';
import { refuseClashes } from '../../report/files/clashes.js';
import type { Report } from '../../report/model.js';
import { damageWarning } from '../../report/prose/warnings.js';
import type { StoredRuns } from '../../store/results.js';
import type { Run } from '../../store/run-table.js';
import { withoutHome } from '../../system/home.js';
import { formatBudget } from '../../text/numbers.js';
import { WARNINGS } from '../../text/warnings.js';
import { openFolder } from '../registry.js';
import { align, censoredAt, matchTables, nameOf, type Aligned, type Side } from './align.js';
import { describeChanges, type ChangeSentences } from './chapter.js';
import { changesIn } from './gate.js';
import { alignmentNotes } from './notes.js';
import { compareAcrossFolders } from './paired-runs.js';

interface FolderComparison extends Omit<ChangeSentences, 'chapter'> {
  readonly report: Report;
}

interface Matched {
  /** Of the folders that have the table. */
  readonly sides: readonly Side[];
  readonly aligned: Aligned;
}

class CombinedRuns implements StoredRuns {
  readonly instances: InstanceEntry[] = [];
  readonly configurations: Configuration[] = [];
  private readonly finders = new Map<Configuration, StoredRuns['find']>();

  add({ sides, aligned: { instances, seeds, budget, goal, compareBy } }: Matched, prefix: string): Table {
    const rows = sides.flatMap((side) =>
      side.data.rows.map((row) => {
        const { manifest, folder, results } = side.opened;
        const [label, stored] = [nameOf(side, row), row.configuration];
        // Two revisions of a solver may differ in their defaults.
        const parameters = { ...manifest.experiment.defaults[stored.solver], ...stored.parameters };
        const configuration = { ...stored, label: prefix + label, parameters, budget, origin: resolve(folder) };
        this.finders.set(configuration, (run) => {
          const found = results.find({ ...run, configuration: stored });
          return found && censoredAt(found, stored, budget);
        });
        return { label, configuration: this.configurations.push(configuration) - 1, values: [] };
      }),
    );
    const indices = instances.map((entry) =>
      this.instances.includes(entry) ? this.instances.indexOf(entry) : this.instances.push(entry) - 1,
    );
    const first = sides[0].data.table;
    const columns = formatBudget(budget) === formatBudget(first.budget) ? first.columns : DEFAULT_COLUMNS;
    return { ...first, instances: indices, seeds, budget, goal, compareBy, columns, axes: [], rows, pool: false };
  }

  find(run: PlannedRun): Run | undefined {
    return this.finders.get(run.configuration)?.(run);
  }
}

function checkFolders(paths: readonly string[], out: string | undefined): void {
  const real = paths.map((path) => realpathSync(path));
  const twice = paths.find((_, p) => real.indexOf(real[p]) < p);
  if (twice !== undefined) throw new InputError(`${twice} is given twice`);
  if (out === undefined) return;
  if (isSweepFolder(out) || paths.some((path) => resolve(out).startsWith(resolve(path) + sep))) {
    throw InputError.at(
      out,
      undefined,
      'this is, or lies in, the folder of a sweep; a comparison needs an --out of its own',
    );
  }
  refuseClashes(out);
}

const testFor: TestChoice = (own, other) => (own.origin === other.origin ? compareSamples : compareAcrossFolders);

/** Changes none of the folders. The report is to be written to `out`. */
export function compareFolders(
  paths: readonly string[],
  out: string | undefined,
  command?: string,
  compareBy?: Objective,
): FolderComparison {
  if (paths.length < 2) throw new InputError('name at least two folders, with the reference first');
  const folders = paths.map((path) => ({ ...openFolder(path), name: withoutHome(path) }));
  checkFolders(paths, out);
  const matched = matchTables(folders).map((found) => {
    const sides = found.filter((side) => side !== undefined);
    return { sides, aligned: align(sides, compareBy) };
  });
  const changes = matched.map(({ sides, aligned }) => changesIn(sides, folders[0], aligned));
  const { chapter, ...gate } = describeChanges(changes, folders[0].name);
  const everywhere = matched.filter(({ sides }) => sides.length === folders.length);
  const withInstances = everywhere.filter(({ aligned }) => aligned.instances.length > 0);
  const usable = withInstances.filter(({ aligned }) => aligned.seeds.length > 0);
  if (usable.length === 0 && (gate.failures.length === 0 || withInstances.length === 0)) {
    const lacking = everywhere.length === 0 ? 'table' : withInstances.length > 0 ? 'finished seed' : 'instance';
    throw new InputError(`${paths.join(' and ')} have no ${lacking} in common`);
  }
  const combined = new CombinedRuns();
  const tables = usable.map((one) => combined.add(one, usable.length > 1 ? `${one.sides[0].data.table.name}: ` : ''));
  const { instances, configurations } = combined;
  const experiment = {
    name: 'comparison',
    study: { kind: 'comparison' },
    instances,
    configurations,
    tables,
    defaults: {},
    programs: {},
  };
  const left = matched.filter((one) => !usable.includes(one)).map(({ sides }) => sides[0].data.table.name);
  const warnings = [
    ...(left.length > 0 ? [WARNINGS.tablesLeftOut(left)] : []),
    ...damageWarning(folders.flatMap(({ results }) => results.damage)),
  ];
  const notes = Object.fromEntries(usable.map((one, t) => [tables[t].name, alignmentNotes(one.sides, one.aligned)]));
  const configs = folders.flatMap(({ name, manifest }) =>
    manifest.configs.map(({ file, text }) => ({ file: `${file} (${name})`, text })),
  );
  const sources = {
    folder: out ?? '.',
    manifest: { ...folders[0].manifest, command: command && withoutHome(command), configs, experiment },
    results: combined,
    health: assessHealth(experiment, combined, { runs: [], open: [] }),
  };
  return { report: buildReport(sources, {}, { chapters: [chapter], warnings, notes, testFor }), ...gate };
}
