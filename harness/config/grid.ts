// Expands a table's grid into its configurations, one row each. They are generated lazily, so that millions can be
// counted.
import { formatValue, type Parameters, type Value } from '../../solver/parameters.js';
import { LIMITS, overLimit } from '../../solver/problem/limits.js';
import { parseChoice } from '../../solver/spelling.js';
import { inactivityIn } from '../experiment/conditions.js';
import { combinationsIn, familiesOf, positions, sizeOf, type Family, type Shape } from '../experiment/families.js';
import { countOf } from '../experiment/ranges.js';
import { conflictFor } from '../experiment/space.js';
import { getOrMake } from '../system/maps.js';
import { formatCount } from '../text/numbers.js';
import { checkPlaceholders, type GridContext } from './axes.js';
import type { SolverEntry } from './solvers.js';
import { distinctValues, listed, type Entry, type SolverBranch, type Space } from './space.js';

export interface GridRow {
  readonly label: string;
  readonly solver: SolverEntry;
  /** Those that differ from the solver's defaults. */
  readonly parameters: Parameters;
  readonly values: readonly (string | null)[];
}

/** A branch with a value for each parameter. It is valid only until the next one is made. */
interface Cell {
  readonly entry: Entry;
  readonly branch: SolverBranch;
  readonly values: Parameters;
  /** Its inactive parameters. */
  readonly inactive: readonly string[];
  /** Its index on each axis of the grid. */
  readonly place: readonly number[];
}

/** The cells whose values cannot go together: how many, and the first few with the reason. */
export interface Skipped {
  count: number;
  readonly examples: string[];
}

const MOST_EXAMPLES = 3;
/** The most combinations that are enumerated to find a grid's configurations, as a multiple of the limit of runs. */
const ENUMERATION_FACTOR = 2;
export const TOO_MANY_ROWS = `a sweep's folder holds up to ${formatCount(LIMITS.rows)} configurations; "carseq tune" searches a grid of any size`;

/** A value that is given twice counts once. Only a list can have one, so a single range stays as it is. */
function shapeOf({ solver, axes, ...rest }: SolverBranch): Shape {
  const distinct = axes.map(({ name, parts }) => ({
    name,
    parts: parts.length > 1 && countOf(parts) <= LIMITS.runs ? distinctValues(parts) : parts,
  }));
  return { ...rest, solver: solver.name, kind: solver.kind, defaults: solver.defaults, axes: distinct };
}

/**
 * An axis that a built-in solver declares inactive takes its default if the grid lists that, and otherwise keeps a
 * value of the grid. The first release ran every cell, and this choice keeps the run ids of its folders.
 */
function valuesOf(
  { solver, kind, defaults }: Shape,
  family: Family,
  lists: ReadonlyMap<string, Value[]>,
): Record<string, Value> {
  const inactive = family.inactive.filter((name) => lists.has(name) && !(name in family.fallbacks));
  const withDefaults = (names: readonly string[]): Record<string, Value> => ({
    ...family.values,
    ...Object.fromEntries(names.map((name) => [name, defaults[name]])),
  });
  const values = withDefaults(
    inactive.filter((name) => lists.get(name)?.some((value) => formatValue(value) === formatValue(defaults[name]))),
  );
  return conflictFor({ solver, kind }, values) ? withDefaults(inactive) : values;
}

function byPlace(a: { place: readonly number[] }, b: { place: readonly number[] }): number {
  const axis = a.place.findIndex((index, i) => index !== b.place[i]);
  return axis < 0 ? 0 : a.place[axis] - b.place[axis];
}

function changedIn({ names, defaults }: SolverEntry, values: Parameters): Parameters {
  const isDefault = (name: string): boolean =>
    Object.hasOwn(defaults, name) && formatValue(values[name]) === formatValue(defaults[name]);
  return Object.fromEntries(
    names.filter((name) => Object.hasOwn(values, name) && !isDefault(name)).map((name) => [name, values[name]]),
  );
}

export class Grid {
  readonly axes: readonly string[];
  readonly size: number;

  constructor(
    private readonly context: GridContext,
    private readonly space: Space,
    runsPerConfiguration: number,
  ) {
    const { document, table, pathOf } = context;
    const continuous = space.items.flat().find(({ span }) => span?.continuous);
    if (continuous) {
      const why = continuous.span?.log
        ? 'a sweep needs "steps" for a logarithmic range, as in { from: 0.01, to: 10, scale: log, steps: 4 }'
        : 'steps of 1 miss the end of this range, so a sweep needs "by" or "steps", as in { from: 0, to: 0.5, steps: 6 }';
      throw document.fault(continuous.path, `${why}; "carseq tune" takes it as it is`);
    }
    this.axes = space.items.map(([{ name }]) => name);
    const shapes = space.entries.flatMap(({ branches }) => branches.map(shapeOf));
    this.size = sizeOf(shapes).rows;
    const runs = Math.max(
      this.size * runsPerConfiguration,
      ...shapes.map((shape) => combinationsIn(shape) / ENUMERATION_FACTOR),
    );
    if (runs > LIMITS.runs) {
      const hint = table.grid ? '; "carseq tune" searches a grid of any size' : '';
      const cause =
        runs > this.size * runsPerConfiguration
          ? 'this grid has too many combinations to go through'
          : overLimit('runs', runs, LIMITS.runs);
      throw document.fault(pathOf(table.grid ? 'grid' : 'seeds'), cause + hint);
    }
  }

  private *cellsOf(entry: Entry, branches: readonly SolverBranch[]): Generator<Cell> {
    for (const [b, branch] of branches.entries()) {
      const shape = shapeOf(branch);
      const lists = new Map(shape.axes.map(({ name, parts }) => [name, listed(parts)]));
      const axes = [...lists].map(([name, list]) => ({ name, list, inGrid: this.axes.indexOf(name) }));
      const place = this.axes.map((name) => (name === 'solver' ? b : 0));
      for (const family of familiesOf(shape)) {
        const values = valuesOf(shape, family, lists);
        axes.forEach(({ inGrid }, a) => (place[inGrid] = family.indices[a]));
        const free = family.free.map((a) => axes[a]);
        for (const position of positions(free.map(({ list }) => list.length))) {
          for (const [f, { name, list, inGrid }] of free.entries()) {
            values[name] = list[position[f]];
            place[inGrid] = position[f];
          }
          yield { entry, branch, values, inactive: family.inactive, place };
        }
      }
    }
  }

  /** Entries of `rows` that are identical count once, unless that would lose a label of the user's. */
  private newBranches(entry: Entry, earlier: Map<string, Entry>): SolverBranch[] {
    return entry.branches.filter((branch) => {
      const { solver, fixed, axes, conditions } = branch;
      const keyWithout = (names: readonly string[]): string => {
        const others = Object.entries(fixed).filter(([name]) => !names.includes(name));
        return JSON.stringify([solver.name, changedIn(solver, Object.fromEntries(others))]);
      };
      // Entries without a label are also merged where they differ only in inactive parameters.
      if (axes.length === 0 && entry.base.label === undefined) {
        const { inactive } = inactivityIn(
          { solver: solver.name, kind: solver.kind, conditions },
          { ...solver.defaults, ...fixed },
        );
        if (getOrMake(earlier, `active ${keyWithout(inactive)}`, () => entry) !== entry) return false;
      }
      const key = keyWithout(this.axes);
      const twin = earlier.get(key);
      if (!twin) return earlier.set(key, entry);
      const { label } = entry.base;
      if (label === undefined || label === twin.base.label) return false;
      const other = twin.base.label ?? (twin.branches[0].settings.join(', ') || branch.solver.name);
      throw this.context.document.fault(entry.path, `"${label}" has the same solver and parameters as "${other}"`);
    });
  }

  /**
   * The cells that are configurations. It is an error if an entry of `rows` has only impossible ones, or there is none
   * at all.
   */
  *cells(skipped: Skipped = { count: 0, examples: [] }): Generator<Cell> {
    const { document, fixed, pathOf } = this.context;
    const earlier = new Map<string, Entry>();
    let total = 0;
    for (const entry of this.space.entries) {
      const branches = this.newBranches(entry, earlier);
      const checked = new Set<SolverBranch>();
      let firstConflict: string | undefined;
      const before = total;
      for (const cell of branches.length > 0 ? this.cellsOf(entry, branches) : []) {
        const { branch, values } = cell;
        if (!checked.has(branch)) checkPlaceholders(this.context, branch.solver, values);
        checked.add(branch);
        const conflict = conflictFor({ solver: branch.solver.name, kind: branch.solver.kind }, values);
        firstConflict ??= conflict;
        if (!conflict) {
          total++;
          yield cell;
        } else if (skipped.count++ < MOST_EXAMPLES) {
          skipped.examples.push(`${this.rowOf(cell).label}, since ${conflict}`);
        }
      }
      if (firstConflict && total === before) {
        const settings = [...fixed, ...entry.own, ...this.space.items.map(([first]) => first)];
        throw document.fault(
          settings.findLast(({ name }) => firstConflict.includes(name))?.path ?? entry.path,
          firstConflict,
        );
      }
    }
    if (total === 0) throw document.fault(pathOf('exclude'), 'this drops every configuration');
  }

  rowOf({ entry: { base }, branch: { solver, settings }, values: all, inactive }: Cell): GridRow {
    const values = this.axes.map((name) =>
      name === 'solver'
        ? solver.name
        : solver.names.includes(name) && !inactive.includes(name)
          ? formatValue(all[name])
          : null,
    );
    const onAxes = this.axes.flatMap((name, a) =>
      values[a] === null ? [] : name === 'solver' ? solver.name : `${name}=${values[a]}`,
    );
    const prefix = base.label === undefined ? [...(base.solver ? [solver.name] : []), ...settings] : [base.label];
    return {
      label: [...prefix, ...onAxes].join(', ') || solver.name,
      solver,
      parameters: changedIn(solver, all),
      values,
    };
  }

  /** Entry by entry, in the order of the grid's axes, the last of which changes fastest. */
  rows(skipped: Skipped): GridRow[] {
    const rows = new Map<string, { row: GridRow; place: number[] }>();
    const entries = new Map(this.space.entries.map((entry, e) => [entry, e]));
    for (const cell of this.cells(skipped)) {
      const row = this.rowOf(cell);
      if (rows.has(row.label)) {
        throw this.context.document.fault(
          cell.entry.path,
          `two different configurations have the label "${row.label}"`,
        );
      }
      if (rows.size === LIMITS.rows) throw this.context.document.fault(this.context.pathOf('grid'), TOO_MANY_ROWS);
      rows.set(row.label, { row, place: [entries.get(cell.entry) as number, ...cell.place] });
    }
    return [...rows.values()].sort(byPlace).map(({ row }) => row);
  }
}

/** The index of the row with this label. The name may also give values to axes that are inactive in it. */
export function rowNamed(name: string, rows: readonly GridRow[], axes: readonly string[]): number {
  const labels = rows.map(({ label }) => label);
  const parts = name.split(/\s*,\s*/);
  const merged = rows.findIndex(({ label, values }) => {
    const active = parts.filter((part) => values[axes.indexOf(part.split('=')[0])] !== null);
    return active.length < parts.length && active.join(', ') === label;
  });
  return merged >= 0 && !labels.includes(name) ? merged : labels.indexOf(parseChoice(name, labels, 'configuration'));
}
