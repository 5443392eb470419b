// From a table's solver, parameters, rows and grid to its labelled rows.
import { formatValue, type Parameters } from '../../solver/parameters.js';
import { InputError } from '../../solver/problem/errors.js';
import { LIMITS, overLimit } from '../../solver/problem/limits.js';
import { conflictIn, SOLVERS } from '../../solver/registry.js';
import { isExcluded } from '../experiment/ranges.js';
import {
  checkAxes,
  checkPlaceholders,
  exclusionsFor,
  givenTo,
  product,
  readAxes,
  readBase,
  type Base,
  type GridContext,
  type Item,
} from './axes.js';
import { atPath, type Path } from './document.js';
import type { Setting } from './settings.js';
import type { SolverEntry } from './solvers.js';
import { numbersOf } from './values.js';

export interface GridRow {
  readonly label: string;
  readonly solver: SolverEntry;
  /** Those that differ from the solver's defaults. */
  readonly parameters: Parameters;
  readonly values: readonly (string | null)[];
}

export interface Grid {
  readonly axes: string[];
  readonly rows: GridRow[];
  readonly solvers: SolverEntry[];
  /** The cells whose values cannot go together, and why. */
  readonly skipped: string[];
}

function valuesOf({ document }: GridContext, items: readonly Item[]): Setting[] {
  const settings = new Map<unknown, Setting>();
  for (const { name, value, path, range } of items) {
    for (const one of range ? atPath(document, path, () => numbersOf(range)) : [value]) {
      settings.set(one, { name, value: one, path });
    }
    if (settings.size > LIMITS.runs) throw document.fault(path, overLimit('runs', settings.size, LIMITS.runs));
  }
  return [...settings.values()];
}

function makeRow(solver: SolverEntry, given: Parameters, base: Base, own: Setting[], point: Setting[]): GridRow {
  const valueOf = (name: string): string | null => {
    if (name === 'solver') return solver.name;
    return Object.hasOwn(given, name) ? formatValue(given[name]) : null;
  };
  const describe = ({ name }: Setting): string[] => {
    const value = valueOf(name);
    return value === null ? [] : [name === 'solver' ? value : `${name}=${value}`];
  };
  const isDefault = (name: string): boolean =>
    Object.hasOwn(solver.defaults, name) && valueOf(name) === formatValue(solver.defaults[name]);
  const changed = solver.names.filter((name) => Object.hasOwn(given, name) && !isDefault(name));
  const prefix = base.label ?? [...(base.solver ? [solver.name] : []), ...own.flatMap(describe)];
  return {
    label: [prefix, point.flatMap(describe)].flat().join(', ') || solver.name,
    solver,
    parameters: Object.fromEntries(changed.map((name) => [name, given[name]])),
    values: point.map(({ name }) => valueOf(name)),
  };
}

/** One entry of `rows`, crossed with the grid. It is an error if none of its cells is possible. */
function crossed(context: GridContext, base: Base, path: Path, axes: readonly Setting[][]): Omit<Grid, 'axes'> {
  const { own, solvers } = readBase(context, base, path, axes);
  const exclusions = solvers.map((solver) => exclusionsFor(context, solver));
  const axis = axes.findIndex(([{ name }]) => name === 'solver');
  const rows: GridRow[] = [];
  const skipped: string[] = [];
  let fault: InputError | undefined;
  for (const point of product(axes)) {
    const s = axis < 0 ? 0 : solvers.findIndex(({ name }) => name === point[axis].value);
    const settings = [...context.fixed, ...own, ...point];
    const given = givenTo(context, solvers[s], settings);
    const effective = { ...solvers[s].defaults, ...given };
    if (isExcluded(exclusions[s], effective)) continue;
    checkPlaceholders(context, solvers[s], given);
    const row = makeRow(solvers[s], given, base, own, point);
    const builtIn = SOLVERS.get(solvers[s].name);
    const conflict = builtIn && conflictIn(builtIn, effective);
    if (!conflict) rows.push(row);
    else {
      skipped.push(`${row.label}, since ${conflict}`);
      fault ??= context.document.fault(
        settings.findLast(({ name }) => conflict.includes(name))?.path ?? path,
        conflict,
      );
    }
  }
  if (fault && rows.length === 0) throw fault;
  return { rows, solvers, skipped };
}

export function expandGrid(context: GridContext, runsPerRow: number): Grid {
  const { document, table, pathOf } = context;
  const axes = readAxes(context).map((items) => valuesOf(context, items));
  const bases = table.rows ?? [{}];
  const runs = axes.reduce((count, axis) => count * axis.length, bases.length * runsPerRow);
  if (runs > LIMITS.runs) {
    const hint = table.grid ? '; "carseq tune" searches a grid of any size' : '';
    throw document.fault(pathOf(table.grid ? 'grid' : 'seeds'), overLimit('runs', runs, LIMITS.runs) + hint);
  }

  const rows = new Map<string, GridRow>();
  const labels = new Set<string>();
  const parts = bases.map((base, b) => {
    const path = [...pathOf('rows'), b];
    const part = crossed(context, base, path, axes);
    for (const row of part.rows) {
      // A value that is given twice, however it is spelt, makes one row; but no label of the user's goes missing.
      const key = JSON.stringify([row.solver.name, row.parameters]);
      const twin = rows.get(key);
      if (twin && (base.label === undefined || twin.label === row.label)) continue;
      if (twin) throw document.fault(path, `"${row.label}" has the same solver and parameters as "${twin.label}"`);
      if (labels.has(row.label)) throw document.fault(path, `two different rows have the label "${row.label}"`);
      rows.set(key, row);
      labels.add(row.label);
    }
    return part;
  });
  const solvers = [...new Set(parts.flatMap((part) => part.solvers))];
  checkAxes(context, solvers);
  if (rows.size === 0) throw document.fault(pathOf('exclude'), 'this drops every row');
  const skipped = [...new Set(parts.flatMap((part) => part.skipped))];
  return { axes: axes.map(([{ name }]) => name), rows: [...rows.values()], solvers, skipped };
}
