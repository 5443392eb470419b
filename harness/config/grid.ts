// From a table's solver, parameters, rows and grid to its labelled rows.
import { formatValue, type Parameters, type Value } from '../../solver/parameters.js';
import { InputError } from '../../solver/problem/errors.js';
import { LIMITS, overLimit } from '../../solver/problem/limits.js';
import { effectiveParameters, SOLVERS } from '../../solver/registry.js';
import { parseChoice } from '../../solver/spelling.js';
import { SUPPLIED } from './program.js';
import { atPath, type ConfigDocument, type Path } from './document.js';
import type { TableConfig } from './schema.js';
import { checkNames, settingsOf, type Setting } from './settings.js';
import type { SolverEntry } from './solvers.js';
import { expandRanges } from './values.js';

export interface GridRow {
  readonly label: string;
  readonly solver: SolverEntry;
  /** Those that differ from the solver's defaults. */
  readonly parameters: Parameters;
  readonly values: readonly (string | null)[];
}

export interface GridContext {
  readonly document: ConfigDocument;
  readonly solvers: ReadonlyMap<string, SolverEntry>;
  readonly table: TableConfig;
  /** Where the table has a key from: itself or the top level. */
  readonly pathOf: (key: keyof TableConfig) => Path;
  readonly fixed: readonly Setting[];
  readonly runsPerRow: number;
}

type Base = NonNullable<TableConfig['rows']>[number];

function solverAt({ document, solvers }: GridContext, name: unknown, path: Path): SolverEntry {
  return solvers.get(atPath(document, path, () => parseChoice(name, [...solvers.keys()], 'solver'))) as SolverEntry;
}

function readAxis(context: GridContext, { name, value, path }: Setting): Setting[] {
  const { document } = context;
  const owners = [...context.solvers.values()].filter(({ defaults }) => Object.hasOwn(defaults, name));
  const modules = owners.filter(({ code }) => code);
  const numeric = (modules.length > 0 ? modules : owners).every(({ defaults }) => typeof defaults[name] === 'number');
  const valuesOf = (item: unknown, place: Path): unknown[] => {
    if (name === 'solver') return [solverAt(context, item, place).name];
    return numeric && !Array.isArray(item) ? atPath(document, place, () => expandRanges(item)) : [item];
  };
  const items = Array.isArray(value) ? value : [value];
  if (items.length === 0) throw document.fault(path, 'the list is empty');
  const settings = new Map<unknown, Setting>();
  items.forEach((item, i) => {
    const place = [...path, i];
    for (const one of valuesOf(item, place)) settings.set(one, { name, value: one, path: place });
    if (settings.size > LIMITS.runs) throw document.fault(place, overLimit('runs', settings.size, LIMITS.runs));
  });
  return [...settings.values()];
}

function* product<T>(axes: readonly (readonly T[])[]): Generator<T[]> {
  if (axes.length === 0) yield [];
  else for (const first of axes[0]) for (const rest of product(axes.slice(1))) yield [first, ...rest];
}

function resolve(
  { document }: GridContext,
  solver: SolverEntry,
  settings: readonly Setting[],
  fallback: Path,
): Record<string, Value> {
  const own = settings.filter(({ name }) => solver.names.includes(name));
  const given = { ...solver.presets };
  for (const { name, value, path } of own) given[name] = atPath(document, path, () => solver.read(name, value));
  const builtIn = SOLVERS.get(solver.name);
  const culprit = own.findLast(({ name }) => builtIn?.ranges.flat().includes(name));
  atPath(document, culprit?.path ?? fallback, () => {
    if (builtIn) effectiveParameters(builtIn, given);
    const unset = solver.names.find((name) => !Object.hasOwn(given, name) && !Object.hasOwn(solver.defaults, name));
    if (unset && solver.program) {
      throw new InputError(
        `the command of ${solver.name} has the placeholder {${unset}}, but no parameter gives it a value (the built-in ones are ${SUPPLIED.join(', ')})`,
      );
    }
  });
  return given;
}

function makeRow(context: GridContext, solver: SolverEntry, base: Base, own: Setting[], point: Setting[]): GridRow {
  const given = resolve(context, solver, [...context.fixed, ...own, ...point], ['solvers', solver.name, 'command']);
  const valueOf = (name: string): string | null => {
    if (name === 'solver') return solver.name;
    return Object.hasOwn(given, name) ? formatValue(given[name]) : null;
  };
  const describe = ({ name }: Setting): string[] => {
    const value = valueOf(name);
    return value === null ? [] : [name === 'solver' ? value : `${name}=${value}`];
  };
  const isDefault = (name: string): boolean => !solver.program && valueOf(name) === formatValue(solver.defaults[name]);
  const changed = solver.names.filter((name) => Object.hasOwn(given, name) && !isDefault(name));
  const prefix = base.label ?? [...(base.solver ? [solver.name] : []), ...own.flatMap(describe)];
  return {
    label: [prefix, point.flatMap(describe)].flat().join(', ') || solver.name,
    solver,
    parameters: Object.fromEntries(changed.map((name) => [name, given[name]])),
    values: point.map(({ name }) => valueOf(name)),
  };
}

/** One entry of `rows`, crossed with the grid. */
function* crossed(context: GridContext, base: Base, path: Path, axes: readonly Setting[][]): Generator<GridRow> {
  const { document, table, pathOf } = context;
  const own = settingsOf(base.parameters, [...path, 'parameters']);
  const named = settingsOf(base.solver ? { solver: base.solver } : {}, path);
  const clash = [...own, ...named].find(({ name }) => Object.hasOwn(table.grid ?? {}, name));
  if (clash) throw document.fault(clash.path, 'this is an axis of the grid too, so a row cannot set it');

  const fallback = named[0] ?? { value: table.solver ?? 'paper', path: pathOf('solver') };
  const solverOf = ({ value, path } = fallback): SolverEntry => solverAt(context, value, path);
  const axis = axes.findIndex(([{ name }]) => name === 'solver');
  checkNames(
    document,
    own,
    (axes[axis] ?? [fallback]).map((setting) => solverOf(setting)),
  );
  for (const point of product(axes)) yield makeRow(context, solverOf(point[axis]), base, own, point);
}

export function expandGrid(context: GridContext): { axes: string[]; rows: GridRow[]; solvers: SolverEntry[] } {
  const { document, table, pathOf } = context;
  const settings = settingsOf(table.grid, pathOf('grid'));
  const axes = settings.map((axis) => readAxis(context, axis));
  const bases = table.rows ?? [{}];
  const runs = axes.reduce((count, axis) => count * axis.length, bases.length * context.runsPerRow);
  if (runs > LIMITS.runs) {
    throw document.fault(pathOf(table.grid ? 'grid' : 'seeds'), overLimit('runs', runs, LIMITS.runs));
  }

  const rows = new Map<string, GridRow>();
  const labels = new Set<string>();
  bases.forEach((base, b) => {
    const path = [...pathOf('rows'), b];
    for (const row of crossed(context, base, path, axes)) {
      // A value that is given twice, however it is spelt, makes one row; but no label of the user's goes missing.
      const key = JSON.stringify([row.solver.name, row.parameters]);
      const twin = rows.get(key);
      if (twin && (base.label === undefined || twin.label === row.label)) continue;
      if (twin) throw document.fault(path, `"${row.label}" has the same solver and parameters as "${twin.label}"`);
      if (labels.has(row.label)) throw document.fault(path, `two different rows have the label "${row.label}"`);
      rows.set(key, row);
      labels.add(row.label);
    }
  });
  const solvers = [...new Set([...rows.values()].map(({ solver }) => solver))];
  checkNames(
    document,
    settings.filter(({ name }) => name !== 'solver'),
    solvers,
  );
  return { axes: settings.map(({ name }) => name), rows: [...rows.values()], solvers };
}
