// From a table's solver, parameters, rows and grid to a space to tune.
import seedrandom from 'seedrandom';
import { formatValue, type Parameters, type Value } from '../../solver/parameters.js';
import { conflictIn, SOLVERS } from '../../solver/registry.js';
import { firstCandidate } from '../experiment/draw.js';
import { countOf, isRange, valueAt, type Part } from '../experiment/ranges.js';
import { isOrdered, settingsFor, type Axis, type Branch, type Tuning } from '../experiment/space.js';
import {
  checkAxes,
  checkPlaceholders,
  exclusionsFor,
  givenTo,
  partsFor,
  product,
  readAxes,
  readBase,
  type Base,
  type GridContext,
  type Item,
} from './axes.js';
import type { SolverEntry } from './solvers.js';
import { numbersOf } from './values.js';

/** Up to this many values, an axis can be looked at value by value. */
const FEW = 1000;

const listed = (parts: readonly Part[]): Value[] =>
  parts.flatMap((part): Value[] => (isRange(part) ? numbersOf(part) : [part]));

function axisFor(context: GridContext, solver: SolverEntry, items: readonly Item[]): Axis {
  const read = partsFor(context, solver, items);
  const parts =
    read.length > 1 && countOf(read) <= FEW
      ? [...new Map(listed(read).map((value) => [formatValue(value), value])).values()]
      : read;
  const axis = { name: items[0].name, parts };
  const start = (part: Part): number => (isRange(part) ? part.from : (part as number));
  return isOrdered(axis) ? { ...axis, parts: parts.toSorted((a, b) => start(a) - start(b)) } : axis;
}

const firstValues = (axes: readonly Axis[]): Parameters =>
  Object.fromEntries(axes.map(({ name, parts }) => [name, valueAt(parts, 0)]));

/** A parameter that names a program's file changes its revision, so each of its values is a branch. */
function branchesOf(
  context: GridContext,
  solver: SolverEntry,
  label: string[],
  fixed: Parameters,
  all: Axis[],
): Branch[] {
  const sample = { ...fixed, ...firstValues(all) };
  checkPlaceholders(context, solver, sample);
  const splits = all.filter(
    ({ name, parts }) =>
      solver.program &&
      countOf(parts) <= FEW &&
      new Set(listed(parts).map((value) => solver.revision({ ...sample, [name]: value }))).size > 1,
  );
  const exclusions = exclusionsFor(context, solver);
  return Array.from(
    product(splits.map(({ name, parts }) => listed(parts).map((value) => [name, value] as const))),
    (chosen) => ({
      label: [...label, ...chosen.map(([name, value]) => `${name}=${formatValue(value)}`)].join(', '),
      solver: solver.name,
      revision: solver.revision({ ...sample, ...Object.fromEntries(chosen) }),
      defaults: solver.defaults,
      fixed: { ...fixed, ...Object.fromEntries(chosen) },
      axes: all.filter((axis) => !splits.includes(axis)),
      exclusions,
    }),
  );
}

export function readSpace(context: GridContext): Pick<Tuning, 'branches' | 'baseline'> & { solvers: SolverEntry[] } {
  const { document, table, pathOf } = context;
  const items = readAxes(context);
  const parts = (table.rows ?? [{}]).flatMap((base: Base, b) => {
    const { own, solvers } = readBase(context, base, [...pathOf('rows'), b], items);
    return solvers.map((solver) => {
      const fixed = givenTo(context, solver, [...context.fixed, ...own]);
      const axes = items
        .filter(([{ name }]) => solver.names.includes(name))
        .map((axis) => axisFor(context, solver, axis));
      const settings = own.flatMap(({ name }) => (name in fixed ? `${name}=${formatValue(fixed[name])}` : []));
      const label = [
        ...(solvers.length > 1 || (base.solver && !base.label) ? [solver.name] : []),
        ...(base.label ? [base.label] : settings),
      ];
      return { solver, fixed, axes, branches: branchesOf(context, solver, label, fixed, axes) };
    });
  });
  const solvers = [...new Set(parts.map(({ solver }) => solver))];
  checkAxes(context, solvers);

  // A parameter without a default takes the first value that the config gives it.
  const [{ solver, fixed, axes }] = parts;
  const lacking = items.filter(([{ name }]) => axes.some((axis) => axis.name === name) && !(name in solver.defaults));
  const firsts = firstValues(lacking.map((axis) => ({ name: axis[0].name, parts: partsFor(context, solver, axis) })));
  const given = { ...firsts, ...(solver.program ? fixed : givenTo(context, solver, context.fixed)) };
  const baseline = settingsFor(
    { solver: solver.name, revision: solver.revision(given), defaults: solver.defaults },
    given,
  );
  const builtIn = SOLVERS.get(solver.name);
  const conflict = builtIn && conflictIn(builtIn, { ...solver.defaults, ...baseline.given });
  if (conflict) {
    throw document.fault(
      pathOf('parameters'),
      `the winner is measured against the defaults, and with those ${conflict}`,
    );
  }

  const space = { branches: parts.flatMap(({ branches }) => branches), baseline };
  if (!table.grid && !table.rows) throw document.fault([], 'there is nothing to tune: the config has no grid');
  if (!firstCandidate(space, seedrandom.alea('any'))) {
    throw document.fault(
      pathOf(table.exclude ? 'exclude' : 'grid'),
      'no row was found that is possible and not excluded',
    );
  }
  return { ...space, solvers };
}
