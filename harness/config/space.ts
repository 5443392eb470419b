// From a table's solver, parameters, `rows` and grid to its branches. grid.ts expands them, and a tuning searches them.
import { formatValue, type Parameters } from '../../solver/parameters.js';
import { LIMITS } from '../../solver/problem/limits.js';
import { activeAxes } from '../experiment/families.js';
import { countOf } from '../experiment/ranges.js';
import type { Axis, Branch } from '../experiment/space.js';
import { isFormula } from '../report/csv/fields.js';
import { distinctValues, isSpan, partsOf, readValues, solversNamed, type TableContext } from './axes.js';
import type { Path } from './document.js';
import { conditionsFor, exclusionsFor } from './patterns.js';
import { SUPPLIED } from './program.js';
import { checkNames, settingsOf, type Setting } from './settings.js';
import { readSettings, type SolverEntry } from './solvers.js';
import type { Span } from './spans.js';

/** An entry of `rows` with one solver. A program's revision depends on its parameters, so it is not known yet. */
export interface TableBranch extends Omit<Branch, 'revision'> {
  /** The index of the entry. A table without `rows` has one entry, which sets nothing. */
  readonly row: number;
}

/** Up to this many values, a tuning looks at an axis value by value. */
export const FEW = 1000;

/** The grid's settings, without `solver`. */
export function parameterAxes({ table, pathOf }: TableContext): Setting[] {
  return settingsOf(table.grid, pathOf('grid')).filter(({ name }) => name !== 'solver');
}

/** Per entry of `rows`, the solvers that it is crossed with. */
export function solversByRow(context: Omit<TableContext, 'used'>): SolverEntry[][] {
  const { grid, solver = 'paper', rows = [{}] } = context.table;
  const named = (value: unknown, ...path: PropertyKey[]): SolverEntry[] =>
    solversNamed(context, { name: 'solver', value, path });
  return rows.map((row, r) => {
    if (grid?.solver !== undefined) return named(grid.solver, ...context.pathOf('grid'), 'solver');
    return row.solver
      ? named(row.solver, ...context.pathOf('rows'), r, 'solver')
      : named(solver, ...context.pathOf('solver'));
  });
}

/** The settings of an entry of `rows`, without `solver`. */
export function rowSettings({ table, pathOf }: TableContext, row: number): Setting[] {
  const { objective, parameters } = table.rows?.[row] ?? {};
  const path = [...pathOf('rows'), row];
  return [...settingsOf(objective && { objective }, path), ...settingsOf(parameters, [...path, 'parameters'])];
}

/** The settings that this solver has, parsed, on top of its presets. */
export function givenTo({ document }: TableContext, solver: SolverEntry, settings: readonly Setting[]): Parameters {
  const own = settings.filter(({ name }) => solver.names.includes(name));
  return { ...solver.presets, ...readSettings(document, solver, own) };
}

/** Why a sweep cannot take a continuous range, and the two ways to give it steps. */
function needsSteps({ from, to, log }: Span): string {
  const by = Number(((to - from) / 10).toPrecision(3));
  const remedy = log
    ? `a sweep needs "steps" for a logarithmic range, as in { from: ${from}, to: ${to}, scale: log, steps: 4 }`
    : `this is a range of real numbers, so a sweep needs "by" or "steps": write ${from} to ${to} by ${by}, or { from: ${from}, to: ${to}, steps: 11 }`;
  return `${remedy}; "carseq tune" takes it as it is`;
}

function axesFor(context: TableContext, solver: SolverEntry): Axis[] {
  const settings = parameterAxes(context).filter(({ name }) => solver.names.includes(name));
  return settings.map((setting) => {
    const values = readValues(context, solver, setting);
    const spans = values.filter(isSpan);
    const continuous = !context.isSearched && spans.find((span) => span.continuous);
    if (continuous) throw context.document.fault([...setting.path, values.indexOf(continuous)], needsSteps(continuous));
    const log = spans.some((span) => span.log);
    const parts = values.flatMap(partsOf);
    // Only a list can repeat a value, so a single range stays as it is.
    const isListed = parts.length > 1 && countOf(parts) <= (context.isSearched ? FEW : LIMITS.runs);
    return {
      name: setting.name,
      parts: isListed && !(log && context.isSearched) ? distinctValues(parts) : parts,
      ...(log && { log }),
    };
  });
}

function checkPlaceholders({ document, table }: TableContext, solver: SolverEntry, fixed: Parameters): void {
  const given = { ...solver.defaults, ...fixed, ...table.grid };
  const unset = solver.program && solver.names.find((name) => !Object.hasOwn(given, name));
  if (!unset) return;
  throw document.fault(
    ['solvers', solver.name, 'command'],
    `the command of ${solver.name} has the placeholder {${unset}}, but no parameter gives it a value (the built-in ones are ${SUPPLIED.join(', ')})`,
  );
}

/** No spelling of such a name in a CSV file is both itself to a program and text to a spreadsheet. */
function refuseFormulas({ document, table, used, pathOf }: TableContext): void {
  const refuse = (name: string | undefined, path: Path): void => {
    if (name === undefined || !isFormula(name)) return;
    const cause = `a spreadsheet would take "${name}" for a formula in the CSV files`;
    throw document.fault(path, `${cause}; start the name with a letter or digit, as in "with ${name.trim()}"`);
  };
  table.rows?.forEach(({ label }, row) => refuse(label, [...pathOf('rows'), row, 'label']));
  for (const { name } of used) refuse(name, ['solvers', name]);
  refuse(table.name, pathOf('name'));
}

export function readBranches(context: TableContext): TableBranch[] {
  const { document, table, pathOf, used } = context;
  refuseFormulas(context);
  checkNames(document, parameterAxes(context), used);
  const axesBySolver = new Map(used.map((solver) => [solver, axesFor(context, solver)]));
  return solversByRow(context).flatMap((solvers, row) => {
    const entry = table.rows?.[row] ?? {};
    const own = rowSettings(context, row);
    const named = entry.solver ? settingsOf({ solver: entry.solver }, [...pathOf('rows'), row]) : [];
    const clash = [...own, ...named].find(({ name }) => Object.hasOwn(table.grid ?? {}, name));
    if (clash) throw document.fault(clash.path, 'this is an axis of the grid too, so an entry of rows cannot set it');
    checkNames(document, own, solvers);
    return solvers.map((solver) => {
      const { name, kind, defaults } = solver;
      const fixed = givenTo(context, solver, [...context.fixed, ...own]);
      checkPlaceholders(context, solver, fixed);
      const settings = own.flatMap((one) => (one.name in fixed ? `${one.name}=${formatValue(fixed[one.name])}` : []));
      const label = entry.label ?? [...(entry.solver ? [name] : []), ...settings].join(', ');
      const branch = { label, solver: name, kind, defaults, fixed, axes: axesBySolver.get(solver) as Axis[] };
      const conditions = table.when && conditionsFor(context, solver, branch);
      return { ...branch, exclusions: exclusionsFor(context, solver, branch), conditions, row };
    });
  });
}

/** An axis that can act nowhere is most likely a mistake in `when`, and its values would never be tried. */
export function refuseInactiveAxes(context: TableContext, branches: readonly TableBranch[]): void {
  const active = branches.flatMap((branch) => activeAxes(branch, context.isSearched));
  const axis = parameterAxes(context).find(({ name }) => !active.includes(name));
  if (!axis) return;
  const remedy = context.table.when?.[axis.name]
    ? 'no configuration meets its condition under "when"; to ask for a member of a subset, write { has: NAME }'
    : 'remove it, or add a configuration in which it acts';
  throw context.document.fault(axis.path, `this axis is active in no configuration: ${remedy}`);
}
