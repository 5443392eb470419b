// The rows of several folders as one experiment, whose runs stay where they are.
import { realpathSync } from 'node:fs';
import { resolve, sep } from 'node:path';
import { InputError } from '../../../solver/problem/errors.js';
import type { Objective } from '../../../solver/problem/objective.js';
import { judgeRows } from '../../analysis/verdicts.js';
import { Evidence } from '../../analysis/evidence.js';
import { assessHealth } from '../../analysis/health.js';
import type { RowRuns } from '../../analysis/table-runs.js';
import type { Experiment, InstanceEntry, Setup, Table } from '../../experiment/experiment.js';
import { formatBudget, plural } from '../../experiment/numbers.js';
import { commonGround, comparedBy, objectiveOf } from '../../experiment/objectives.js';
import type { PlannedRun } from '../../experiment/plan.js';
import { buildReport } from '../../report/build.js';
import { refuseClashes } from '../../report/claim.js';
import { nameOf, type Report } from '../../report/model.js';
import { damageWarning } from '../../report/warnings.js';
import { describeVerdict } from '../../report/wording.js';
import type { StoredRuns } from '../../store/results.js';
import type { Run } from '../../store/run-table.js';
import { isSweepFolder } from '../../system/sweep-folder.js';
import { openFolder, type OpenedFolder } from '../reports.js';
import { align, cutTo, matchTables, type Aligned, type Side } from './align.js';
import { labelsOf, type Origin } from './labels.js';

export interface FolderComparison {
  readonly report: Report;
  /** A sentence for each row that is worse than its counterpart in the first folder, or newly fails. */
  readonly slowdowns: readonly string[];
}

interface Joined {
  readonly table: Table;
  readonly origins: readonly Origin[];
  /** Per row, the row of the first folder that it is a version of; itself if there is none. */
  readonly counterparts: readonly number[];
}

function counterpartsOf(sides: readonly Side[], origins: readonly Origin[]): number[] {
  const { rows, table } = sides[0].data;
  const keyOf = ({ setup }: RowRuns): string =>
    JSON.stringify([setup.solver, setup.objective, Object.entries(setup.parameters).sort()]);
  const [byKey, byLabel] = [keyOf, ({ label }: RowRuns) => label].map(
    (key) => new Map(rows.map((row, r) => [key(row), r])),
  );
  const references = sides.map(({ data }) => data.rows[data.table.reference]);
  return origins.map(({ row }, r) =>
    r < rows.length
      ? r
      : (byKey.get(keyOf(row)) ?? byLabel.get(row.label) ?? (references.includes(row) ? table.reference : r)),
  );
}

function machineWarning(folders: readonly OpenedFolder[]): string[] {
  const machines = folders.map(
    ({ manifest: { machine, threads, versions } }) =>
      `${machine.cpu}, ${plural(threads, 'thread')} on ${plural(machine.cores, 'core')}, Node ${versions.node}`,
  );
  if (new Set(machines).size === 1) return [];
  const list = folders.map(({ folder }, f) => `${folder}: ${machines[f]}`).join('; ');
  return [`The machines differ, which affects times but not work (${list}).`];
}

class Union implements StoredRuns {
  readonly instances: InstanceEntry[] = [];
  readonly setups: Setup[] = [];
  private readonly origins = new Map<Setup, Origin>();

  constructor(private readonly compareBy?: Objective) {}

  add(sides: readonly Side[], { instances, seeds, budget }: Aligned, prefix: string): Joined {
    const origins = sides.flatMap(({ opened, data }) => data.rows.map((row) => ({ opened, row })));
    const rows = labelsOf(origins).map((label, r) => {
      const { opened, row } = origins[r];
      // Two revisions of a solver may differ in their defaults.
      const parameters = { ...opened.manifest.experiment.defaults[row.setup.solver], ...row.setup.parameters };
      const setup = { ...row.setup, label: prefix + label, parameters, budget, origin: resolve(opened.folder) };
      this.origins.set(setup, origins[r]);
      return { label, setup: this.setups.push(setup) - 1, values: [] };
    });
    const indices = instances.map((entry) =>
      this.instances.includes(entry) ? this.instances.indexOf(entry) : this.instances.push(entry) - 1,
    );
    const first = sides[0].data.table;
    const goal = sides.every(({ data }) => data.table.goal === 'optimal') ? ('optimal' as const) : ('solved' as const);
    const named = sides.every(({ data }) => data.table.compareBy === first.compareBy) ? comparedBy(first) : undefined;
    const ground = commonGround(
      origins.map(({ row }) => objectiveOf(row.setup)),
      goal,
      this.compareBy ?? named,
    );
    const columns = formatBudget(budget) === formatBudget(first.budget) ? first.columns : 12;
    const table = { ...first, instances: indices, seeds, budget, ...ground, columns, axes: [], rows, pool: false };
    return { table, origins, counterparts: counterpartsOf(sides, origins) };
  }

  find(run: PlannedRun): Run | undefined {
    const { opened, row } = this.origins.get(run.setup) as Origin;
    const found = opened.results.find({ ...run, setup: row.setup });
    return found && formatBudget(row.setup.budget) !== formatBudget(run.setup.budget) ? cutTo(found, run.setup) : found;
  }
}

function changesOf(
  experiment: Experiment,
  union: Union,
  { table, origins, counterparts }: Joined,
): { sentence: string; worse: boolean }[] {
  return judgeRows(new Evidence(experiment, table, union), (row) => counterparts[row]).flatMap((answer, row) => {
    if (!answer?.decision) return [];
    const [own, other] = [row, counterparts[row]].map((r) => ({
      label: table.rows[r].label,
      errors: origins[r].row.errors,
    }));
    return {
      sentence: describeVerdict(`Against ${nameOf(other)}: ${nameOf(own)}`, answer.decision, table),
      worse: answer.decision.outcome === 'worse' || (own.errors > 0 && other.errors === 0),
    };
  });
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

/** Changes none of the folders. The report is to be written to `out`. */
export function compareFolders(
  paths: readonly string[],
  out: string | undefined,
  command?: string,
  compareBy?: Objective,
): FolderComparison {
  if (paths.length < 2) throw new InputError('name at least two folders, with the reference first');
  const folders = paths.map((path) => openFolder(path));
  checkFolders(paths, out);
  const matched = matchTables(folders).map((sides) => ({ sides, aligned: align(sides) }));
  const usable = matched.filter(({ aligned }) => aligned.instances.length > 0 && aligned.seeds.length > 0);
  if (usable.length === 0) {
    const lacking =
      matched.length === 0
        ? 'table'
        : matched.some(({ aligned }) => aligned.instances.length > 0)
          ? 'finished seed'
          : 'instance';
    throw new InputError(`${paths.join(' and ')} have no ${lacking} in common`);
  }
  const union = new Union(compareBy);
  const joined = usable.map(({ sides, aligned }) =>
    union.add(sides, aligned, usable.length > 1 ? `${sides[0].data.table.name}: ` : ''),
  );
  const experiments = folders.map(({ manifest }) => manifest.experiment);
  const experiment = {
    name: 'comparison',
    instances: union.instances,
    setups: union.setups,
    tables: joined.map(({ table }) => table),
    defaults: {},
    programs: {},
  };
  const changes = joined.flatMap((one) => changesOf(experiment, union, one));
  const slowdowns = changes.filter(({ worse }) => worse).map(({ sentence }) => sentence);
  const sentences = [...new Set([...slowdowns, ...changes.map(({ sentence }) => sentence)])];
  const lead =
    sentences.length > 12 ? [...sentences.slice(0, 12), `${sentences.length - 12} more rows are compared.`] : sentences;
  const chapter = {
    id: 'changes',
    title: `Each row against its counterpart in ${paths[0]}`,
    opens: true,
    lead,
    statements: [],
    tables: [],
    charts: [],
    files: {},
  };
  const left = Math.max(...experiments.map(({ tables }) => tables.length)) - usable.length;
  const warnings = [
    ...machineWarning(folders),

    ...(left > 0 ? [`Left out, since the folders do not share their runs: ${plural(left, 'table')}.`] : []),
    ...damageWarning(folders.flatMap(({ results }) => results.damage)),
  ];
  const notes = Object.fromEntries(usable.map(({ aligned }, t) => [joined[t].table.name, aligned.warnings]));
  const configs = folders.flatMap(({ folder, manifest }) =>
    manifest.configs.map(({ file, text }) => ({ file: `${file} (${folder})`, text })),
  );
  const sources = {
    folder: out ?? '.',
    manifest: { ...folders[0].manifest, command, configs, experiment },
    results: union,
    health: assessHealth(experiment, union, { runs: [], open: [] }),
  };
  return { report: buildReport(sources, {}, { chapters: [chapter], warnings, notes }), slowdowns };
}
