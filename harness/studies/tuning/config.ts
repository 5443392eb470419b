// A table's space as a tuning stores and searches it.
import seedrandom from 'seedrandom';
import { formatValue } from '../../../solver/parameters.js';
import type { Objective } from '../../../solver/problem/objective.js';
import { checkPlaceholders, givenTo, type GridContext } from '../../config/axes.js';
import type { LoadOptions } from '../../config/builder.js';
import { checkSupport, objectivesIn } from '../../config/objective.js';
import type { Config } from '../../config/schema.js';
import { distinctValues, listed, type SolverBranch, type Space } from '../../config/space.js';
import { checkWorkLimit, type ReadTable } from '../../config/table.js';
import { commonGround, splitObjective, type ObjectiveRule } from '../../experiment/objectives.js';
import { countOf, isExcluded, isRange, type Part } from '../../experiment/ranges.js';
import { conflictFor, isOrdered, type Axis, type Branch } from '../../experiment/space.js';
import { firstValues, settingsFor, type Settings } from './space/candidates.js';
import { firstCandidate } from './space/sampling.js';
import { RACE_METHOD, type Tuning } from './tuning.js';

/** Up to this many values, an axis can be looked at value by value. */
const FEW = 1000;

export function* product<T>(axes: readonly (readonly T[])[]): Generator<T[]> {
  if (axes.length === 0) yield [];
  else for (const first of axes[0]) for (const rest of product(axes.slice(1))) yield [first, ...rest];
}

function inRisingOrder(axis: Axis): Axis {
  const { name, parts: given, log } = axis;
  const parts = given.length > 1 && countOf(given) <= FEW && !log ? distinctValues(given) : given;
  const start = (part: Part): number => (isRange(part) ? part.from : (part as number));
  return { ...axis, parts: isOrdered({ name, parts }) ? parts.toSorted((a, b) => start(a) - start(b)) : parts };
}

/** A parameter that names a program's file changes its revision, so each of its values is a branch. */
function byRevision(context: GridContext, branch: SolverBranch, label: readonly string[]): Branch[] {
  const { solver, fixed, exclusions, conditions } = branch;
  const axes = branch.axes.map(inRisingOrder);
  const sample = { ...fixed, ...firstValues(axes) };
  checkPlaceholders(context, solver, sample);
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
function baselineOf(context: GridContext, { solver, fixed, axes, conditions }: SolverBranch): Settings {
  const { name, kind, defaults } = solver;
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

function spaceToTune(context: GridContext, { entries }: Space): Pick<Tuning, 'branches' | 'baseline'> {
  const { document, table, pathOf } = context;
  const branches = entries.flatMap(({ base, branches: all }) =>
    all.flatMap((branch) =>
      byRevision(context, branch, [
        ...(all.length > 1 || (base.solver && !base.label) ? [branch.solver.name] : []),
        ...(base.label ? [base.label] : branch.settings),
      ]),
    ),
  );
  const space = { branches, baseline: baselineOf(context, entries[0].branches[0]) };
  if (!table.grid && !table.rows) throw document.fault([], 'there is nothing to tune: the config file has no grid');
  if (firstCandidate(space, seedrandom.alea('any'))) return space;
  throw document.fault(
    pathOf(table.exclude ? 'exclude' : 'grid'),
    'no configuration was found that is possible and not excluded',
  );
}

/** The objectives of a branch, without those that `exclude` drops unconditionally. */
function objectivesLeftIn(branch: Branch, rule: ObjectiveRule): Objective[] {
  const { defaults, fixed, axes, exclusions } = branch;
  const outright = exclusions.filter((pattern) => axes.every(({ name }) => name === 'objective' || !(name in pattern)));
  return objectivesIn([branch], rule).filter(
    (objective) => !isExcluded(outright, { ...defaults, ...fixed, objective }),
  );
}

/** The option with which a config file is loaded as a tuning. */
export function asTuning(seed: number): Pick<LoadOptions, 'search'> {
  return { search: (table, config, home) => ({ kind: 'tuning', space: readTuning(table, config, home, seed) }) };
}

function readTuning(table: ReadTable, { tables = [] }: Config, home: string, seed: number): Tuning {
  const { context, space, common, columns, goal, bounds, objectives } = table;
  if (tables.length > 1) {
    throw context.document.fault(['tables'], 'tuning takes one grid; give each table a config file of its own');
  }
  const { branches, baseline } = spaceToTune(context, space);
  checkWorkLimit(table, space.solvers);
  if (common.budget.unit === 'work' && space.solvers.length > 1) {
    throw context.document.fault(
      context.pathOf('workLimit'),
      'solvers count work in unlike units, so a race of several needs a time limit',
    );
  }
  for (const branch of branches) {
    for (const objective of objectivesLeftIn(branch, objectives)) checkSupport(context, branch.solver, objective);
  }
  const usual = splitObjective(baseline.given, objectives).objective;
  checkSupport(context, baseline.solver, usual);
  const { compareBy, margin } = context.table;
  const ground = commonGround([...objectivesIn(branches, objectives), usual], goal, compareBy);
  // The order of the keys is part of the experiment's name.
  return {
    method: RACE_METHOD,
    seed,
    table: { ...common, columns, ...ground, margin },
    bounds,
    objectives,
    branches,
    baseline,
    home,
  };
}
