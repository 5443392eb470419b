// A table's space as a tuning stores and searches it.
import seedrandom from 'seedrandom';
import { formatValue } from '../../../solver/parameters.js';
import type { Objective } from '../../../solver/problem/objective.js';
import { listed, type TableContext } from '../../config/axes.js';
import type { LoadOptions } from '../../config/builder.js';
import type { Config } from '../../config/schema.js';
import type { SolverEntry } from '../../config/solvers.js';
import { FEW, givenTo, refuseInactiveAxes, type TableBranch } from '../../config/space.js';
import { checkBranches, checkSupport, type ReadTable } from '../../config/table.js';
import { commonGround, splitObjective } from '../../experiment/objectives.js';
import { countOf, isRange, type Part } from '../../experiment/ranges.js';
import { conflictFor, isOrdered, valuesIn, type Axis, type Branch } from '../../experiment/space.js';
import { firstValues, settingsFor, type Settings } from './space/candidates.js';
import { firstCandidate } from './space/sampling.js';
import type { Tuning } from './tuning.js';

function* product<T>(axes: readonly (readonly T[])[]): Generator<T[]> {
  if (axes.length === 0) yield [];
  else for (const first of axes[0]) for (const rest of product(axes.slice(1))) yield [first, ...rest];
}

function inRisingOrder(axis: Axis): Axis {
  const start = (part: Part): number => (isRange(part) ? part.from : (part as number));
  return isOrdered(axis) ? { ...axis, parts: axis.parts.toSorted((a, b) => start(a) - start(b)) } : axis;
}

/** A parameter that names a program's file changes its revision, so each of its values is a branch. */
function byRevision({ solvers, table, used }: TableContext, branch: TableBranch): Branch[] {
  const { fixed, exclusions, conditions } = branch;
  const solver = solvers.get(branch.solver) as SolverEntry;
  const label = [table.grid?.solver && used.length > 1 && solver.name, branch.label].filter(Boolean);
  const axes = branch.axes.map(inRisingOrder);
  const sample = { ...fixed, ...firstValues(axes) };
  const splits = axes.filter(
    ({ name, parts }) =>
      solver.program &&
      countOf(parts) <= FEW &&
      new Set(listed(parts).map((value) => solver.revision({ ...sample, [name]: value }))).size > 1,
  );
  const choices = product(splits.map(({ name, parts }) => listed(parts).map((value) => [name, value] as const)));
  return Array.from(choices, (chosen) => ({
    label: [...label, ...chosen.map(([name, value]) => `${name}=${formatValue(value)}`)].join(', '),
    solver: solver.name,
    kind: solver.kind,
    revision: solver.revision({ ...sample, ...Object.fromEntries(chosen) }),
    defaults: solver.defaults,
    fixed: { ...fixed, ...Object.fromEntries(chosen) },
    axes: axes.filter((axis) => !splits.includes(axis)),
    exclusions,
    conditions: conditions?.filter(({ name }) => !splits.some((axis) => axis.name === name)),
  }));
}

/** The first solver's defaults. A parameter without a default takes the first value that the config file gives it. */
function baselineOf(
  context: TableContext,
  { solver: name, kind, defaults, fixed, axes, conditions }: TableBranch,
): Settings {
  const solver = context.solvers.get(name) as SolverEntry;
  const firsts = firstValues(axes.filter((axis) => !(axis.name in defaults)));
  const given = { ...firsts, ...(solver.program ? fixed : givenTo(context, solver, context.fixed)) };
  const baseline = settingsFor({ solver: name, kind, revision: solver.revision(given), defaults, conditions }, given);
  const conflict = conflictFor(baseline, { ...defaults, ...baseline.given });
  if (!conflict) return baseline;
  throw context.document.fault(
    context.pathOf('parameters'),
    `the winner is measured against the defaults, and with those ${conflict}`,
  );
}

/** The option with which a config file is loaded as a tuning. */
export function asTuning(seed: number): Pick<LoadOptions, 'search'> {
  return { search: (table, config, home) => ({ kind: 'tuning', space: readTuning(table, config, home, seed) }) };
}

function readTuning(table: ReadTable, { tables = [] }: Config, home: string, seed: number): Tuning {
  const { context, common, columns, goal, bounds, objectives } = table;
  const { document, pathOf } = context;
  const { grid, rows, exclude } = context.table;
  if (tables.length > 1) {
    throw document.fault(['tables'], 'tuning takes one grid; give each table a config file of its own');
  }
  if (!grid && !rows) throw document.fault([], 'there is nothing to tune: the config file has no grid');
  const branches = table.branches.flatMap((branch) => byRevision(context, branch));
  const baseline = baselineOf(context, table.branches[0]);
  if (!firstCandidate({ branches, baseline }, seedrandom.alea('any'))) {
    throw document.fault(
      pathOf(exclude ? 'exclude' : 'grid'),
      'no configuration was found that is possible and not excluded',
    );
  }
  refuseInactiveAxes(context, table.branches);
  const usual = splitObjective(baseline.given, objectives).objective;
  checkBranches(table);
  checkSupport(table, baseline, usual);
  if (common.budget.unit === 'work' && context.used.length > 1) {
    throw document.fault(
      pathOf('workLimit'),
      'solvers count work in unlike units, so a race of several needs a time limit',
    );
  }
  const { compareBy, margin } = context.table;
  const minimised = branches.flatMap((branch) => valuesIn(branch, 'objective') as Objective[]);
  const ground = commonGround([...minimised, usual], goal, compareBy);
  // The order of the keys is part of the experiment's name.
  return { seed, table: { ...common, columns, ...ground, margin }, bounds, objectives, branches, baseline, home };
}
