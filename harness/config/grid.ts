// From a table's solver, parameters, rows and grid to its labelled rows.
import { formatValue, type Parameters, type Value } from '../../solver/parameters.js';
import { InputError } from '../../solver/problem/errors.js';
import { LIMITS, overLimit } from '../../solver/problem/limits.js';
import { effectiveParameters, SOLVERS } from '../../solver/registry.js';
import { parseChoice, unknownName } from '../../solver/spelling.js';
import { SUPPLIED } from '../outside/program.js';
import { atPath, type ConfigDocument, type Path } from './document.js';
import type { TableConfig } from './schema.js';
import type { SolverEntry } from './solvers.js';
import { expandRanges } from './values.js';

export interface GridRow {
  readonly label: string;
  readonly solver: SolverEntry;
  /** Those that differ from the solver's defaults. */
  readonly parameters: Parameters;
  readonly values: readonly (string | null)[];
}

/** A value from the config, and where it stands. */
export interface Setting {
  readonly name: string;
  readonly value: unknown;
  readonly path: Path;
}

export function settingsOf(mapping: Readonly<Record<string, unknown>> | undefined, path: Path): Setting[] {
  return Object.entries(mapping ?? {}).map(([name, value]) => ({ name, value, path: [...path, name] }));
}

/** A parameter applies to the solvers that have it, but one of them must. */
export function checkNames(
  document: ConfigDocument,
  settings: readonly Setting[],
  solvers: readonly SolverEntry[],
): void {
  const valid = [...new Set(solvers.flatMap(({ names }) => names))];
  const stray = settings.find(({ name }) => !valid.includes(name));
  if (!stray) return;
  const owner = [...SOLVERS.values()].find(({ parameters }) => Object.hasOwn(parameters, stray.name));
  const cause = owner
    ? `this is a parameter of the solver ${owner.name}, which is not in use here`
    : unknownName('parameter', stray.name, valid);
  throw document.fault(stray.path, cause);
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

function readAxis({ document, solvers }: GridContext, { name, value, path }: Setting): Setting[] {
  const numeric = [...SOLVERS.values()].every(({ parameters }) => (parameters[name]?.kind ?? 'integer') === 'integer');
  const items = Array.isArray(value) ? value : [value];
  if (items.length === 0) throw document.fault(path, 'the list is empty');
  const settings: Setting[] = [];
  const seen = new Set<unknown>();
  items.forEach((item, i) => {
    const place = [...path, i];
    for (const one of atPath(document, place, () =>
      name === 'solver'
        ? [parseChoice(item, [...solvers.keys()], 'solver')]
        : numeric && !Array.isArray(item)
          ? expandRanges(item)
          : [item],
    )) {
      if (!seen.has(one)) settings.push({ name, value: one, path: place });
      seen.add(one);
    }
    if (settings.length > LIMITS.runs) throw document.fault(place, overLimit('runs', settings.length, LIMITS.runs));
  });
  return settings;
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
    if (unset)
      throw new InputError(
        `the command of ${solver.name} has the placeholder {${unset}}, but no parameter gives it a value (the built-in ones are ${SUPPLIED.join(', ')})`,
      );
  });
  return given;
}

export function expandGrid(context: GridContext): { axes: string[]; rows: GridRow[] } {
  const { document, solvers, table, pathOf } = context;
  const axes = settingsOf(table.grid, pathOf('grid')).map((axis) => readAxis(context, axis));
  const bases = table.rows ?? [{}];
  const runs = axes.reduce((count, axis) => count * axis.length, bases.length * context.runsPerRow);
  if (runs > LIMITS.runs)
    throw document.fault(pathOf(table.grid ? 'grid' : 'seeds'), overLimit('runs', runs, LIMITS.runs));

  const solverAt = (name: unknown, path: Path): SolverEntry =>
    solvers.get(atPath(document, path, () => parseChoice(name, [...solvers.keys()], 'solver'))) as SolverEntry;
  const rows = new Map<string, GridRow & { base: { label?: string } }>();
  bases.forEach((base, b) => {
    const path = [...pathOf('rows'), b];
    const own = settingsOf(base.parameters, [...path, 'parameters']);
    const baseSolver = solverAt(
      base.solver ?? table.solver ?? 'paper',
      base.solver ? [...path, 'solver'] : pathOf('solver'),
    );
    const clash = [...own, ...(base.solver ? [{ name: 'solver', path: [...path, 'solver'] }] : [])].find(
      ({ name }) => name in (table.grid ?? {}),
    );
    if (clash) throw document.fault(clash.path, 'this is an axis of the grid too, so a row cannot set it');
    const solverAxis = axes.find(([{ name }]) => name === 'solver');
    checkNames(document, own, solverAxis?.map(({ value }) => solverAt(value, path)) ?? [baseSolver]);
    for (const point of product(axes)) {
      const chosen = point.find(({ name }) => name === 'solver');
      const solver = chosen ? solverAt(chosen.value, chosen.path) : baseSolver;
      const given = resolve(context, solver, [...context.fixed, ...own, ...point], ['solvers', solver.name, 'command']);
      const valueOf = (name: string): string | null =>
        name === 'solver' ? solver.name : Object.hasOwn(given, name) ? formatValue(given[name]) : null;
      const describe = (settings: readonly Setting[]): string[] =>
        settings
          .filter(({ name }) => valueOf(name) !== null)
          .map(({ name }) => (name === 'solver' ? solver.name : `${name}=${valueOf(name)}`));
      const prefix =
        base.label === undefined ? [...(base.solver ? [solver.name] : []), ...describe(own)] : [base.label];
      const parameters = Object.fromEntries(
        solver.names
          .filter(
            (name) =>
              Object.hasOwn(given, name) && (solver.program || valueOf(name) !== formatValue(solver.defaults[name])),
          )
          .map((name) => [name, given[name]]),
      );
      // A value that is given twice, however it is spelt, makes one row.
      const key = JSON.stringify([solver.name, parameters]);
      const label = [...prefix, ...describe(point)].join(', ') || solver.name;
      const earlier = rows.get(key);
      if (!earlier) rows.set(key, { label, solver, parameters, values: point.map(({ name }) => valueOf(name)), base });
      else if (base.label !== undefined && base.label !== earlier.base.label) {
        throw document.fault(path, `"${label}" has the same solver and parameters as "${earlier.label}"`);
      }
    }
  });

  const labels = new Set<string>();
  for (const { label } of rows.values()) {
    if (labels.has(label)) throw document.fault(pathOf('rows'), `two different rows have the label "${label}"`);
    labels.add(label);
  }
  const used = [...new Set([...rows.values()].map(({ solver }) => solver))];
  checkNames(
    document,
    settingsOf(table.grid, pathOf('grid')).filter(({ name }) => name !== 'solver'),
    used,
  );
  return { axes: axes.map(([{ name }]) => name), rows: [...rows.values()] };
}
