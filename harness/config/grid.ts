// A table's space, expanded into its rows. They are made one at a time, so that millions can be counted.
import { formatValue, type Parameters, type Value } from '../../solver/parameters.js';
import { LIMITS, overLimit } from '../../solver/problem/limits.js';
import { countOf, isExcluded } from '../experiment/ranges.js';
import { conflictFor } from '../experiment/space.js';
import { formatCount } from '../text/numbers.js';
import { checkPlaceholders, type GridContext } from './axes.js';
import type { SolverEntry } from './solvers.js';
import { distinctValues, type Entry, type SolverBranch, type Space } from './space.js';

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
}

/** The cells whose values cannot go together: how many, and the first few with the reason. */
export interface Skipped {
  count: number;
  readonly examples: string[];
}

const MOST_EXAMPLES = 3;
export const TOO_MANY_ROWS = `a sweep's folder holds up to ${formatCount(LIMITS.rows)} rows; "carseq tune" searches a grid of any size`;

/** Counts up like an odometer, in one array. */
function* positions(sizes: readonly number[]): Generator<readonly number[]> {
  const position = sizes.map(() => 0);
  for (let axis = 0; axis >= 0;) {
    yield position;
    for (axis = sizes.length - 1; axis >= 0 && ++position[axis] === sizes[axis]; axis--) position[axis] = 0;
  }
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
  /** The cells before any is dropped. */
  readonly size: number;

  constructor(
    private readonly context: GridContext,
    private readonly space: Space,
    runsPerRow: number,
  ) {
    const { document, table, pathOf } = context;
    const real = space.items.flat().find(({ range }) => range?.real);
    if (real) {
      throw document.fault(
        real.path,
        'steps of 1 miss the end of this range, so a sweep needs "by" or "steps", as in { from: 0, to: 0.5, steps: 6 }; "carseq tune" takes it as it is',
      );
    }
    this.axes = space.items.map(([{ name }]) => name);
    const counts = space.items.map((items) => countOf(items.map(({ range }) => range ?? 0)));
    this.size = counts.reduce((size, count) => size * count, space.entries.length);
    if (this.size * runsPerRow > LIMITS.runs) {
      const hint = table.grid ? '; "carseq tune" searches a grid of any size' : '';
      throw document.fault(
        pathOf(table.grid ? 'grid' : 'seeds'),
        overLimit('runs', this.size * runsPerRow, LIMITS.runs) + hint,
      );
    }
  }

  /** In the order of the grid's axes, the last of which changes fastest. */
  private *cellsOf(entry: Entry, branches: readonly SolverBranch[]): Generator<Cell> {
    const lists = branches.map(({ axes }) =>
      this.axes.map((name) => distinctValues(axes.find((axis) => axis.name === name)?.parts ?? [])),
    );
    const values = branches.map(({ solver, fixed }): Record<string, Value> => ({ ...solver.defaults, ...fixed }));
    const solverAxis = this.axes.indexOf('solver');
    const sizes = this.axes.map((_, a) =>
      a === solverAxis ? branches.length : Math.max(1, ...lists.map((own) => own[a].length)),
    );
    for (const position of positions(sizes)) {
      const b = position[solverAxis] ?? 0;
      // A solver without a parameter has one cell along its axis.
      if (position.some((index, a) => a !== solverAxis && index >= Math.max(1, lists[b][a].length))) continue;
      for (const [a, list] of lists[b].entries()) if (list.length > 0) values[b][this.axes[a]] = list[position[a]];
      if (!isExcluded(branches[b].exclusions, values[b])) yield { entry, branch: branches[b], values: values[b] };
    }
  }

  /** Entries of `rows` that say the same make their rows once, but no label of the user's goes missing. */
  private newBranches(entry: Entry, earlier: Map<string, Entry>): SolverBranch[] {
    return entry.branches.filter((branch) => {
      const offAxes = Object.entries(branch.fixed).filter(([name]) => !this.axes.includes(name));
      const key = JSON.stringify([branch.solver.name, changedIn(branch.solver, Object.fromEntries(offAxes))]);
      const twin = earlier.get(key);
      if (!twin) return earlier.set(key, entry);
      const { label } = entry.base;
      if (label === undefined || label === twin.base.label) return false;
      const other = twin.base.label ?? (twin.branches[0].settings.join(', ') || branch.solver.name);
      throw this.context.document.fault(entry.path, `"${label}" has the same solver and parameters as "${other}"`);
    });
  }

  /** The cells that make rows. It is an error if an entry of `rows` has only impossible ones, or there is none at all. */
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
        const conflict = conflictFor(branch.solver.name, values);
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
    if (total === 0) throw document.fault(pathOf('exclude'), 'this drops every row');
  }

  rowOf({ entry: { base }, branch: { solver, settings }, values: all }: Cell): GridRow {
    const values = this.axes.map((name) =>
      name === 'solver' ? solver.name : solver.names.includes(name) ? formatValue(all[name]) : null,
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

  rows(skipped: Skipped): GridRow[] {
    const rows = new Map<string, GridRow>();
    for (const cell of this.cells(skipped)) {
      const row = this.rowOf(cell);
      if (rows.has(row.label)) {
        throw this.context.document.fault(cell.entry.path, `two different rows have the label "${row.label}"`);
      }
      if (rows.size === LIMITS.rows) throw this.context.document.fault(this.context.pathOf('grid'), TOO_MANY_ROWS);
      rows.set(row.label, row);
    }
    return [...rows.values()];
  }
}
