// Expands a table's branches into its rows, one per configuration. They are generated lazily, so that millions can be
// counted.
import { formatValue, type Parameters } from '../../solver/parameters.js';
import { LIMITS, overLimit } from '../../solver/problem/limits.js';
import { parseChoice } from '../../solver/spelling.js';
import { warn } from '../../solver/warnings.js';
import { inactivityIn } from '../experiment/conditions.js';
import { combinationsIn, familiesOf, positions, sizeOf, type Family } from '../experiment/families.js';
import { withoutDefaults } from '../experiment/space.js';
import { markHome } from '../system/home.js';
import { getOrMake } from '../system/maps.js';
import { formatCount } from '../text/numbers.js';
import { MOST_LISTED, WARNINGS } from '../text/warnings.js';
import { listed, type TableContext } from './axes.js';
import type { SolverEntry } from './solvers.js';
import { parameterAxes, refuseInactiveAxes, rowSettings, type TableBranch } from './space.js';

export interface GridRow {
  readonly label: string;
  readonly solver: SolverEntry;
  /** The parameters that differ from the solver's defaults. */
  readonly parameters: Parameters;
  /** Per axis of the grid; null where the solver lacks the axis, or it is inactive. */
  readonly values: readonly (string | null)[];
  /** The index of its entry of `rows`, and then its index on each axis of the grid. */
  readonly place: readonly number[];
}

/** The most combinations that are enumerated to find a grid's configurations, as a multiple of the limit of runs. */
const ENUMERATION_FACTOR = 2;
export const TOO_MANY_ROWS = `a sweep's folder holds up to ${formatCount(LIMITS.rows)} configurations; "carseq tune" searches a grid of any size`;

/** In the order in which the solver declares them. */
function changedIn({ names, defaults }: SolverEntry, values: Parameters): Parameters {
  const given = names.filter((name) => Object.hasOwn(values, name));
  return withoutDefaults(Object.fromEntries(given.map((name) => [name, values[name]])), defaults);
}

/** Entries of `rows` that are identical count once, unless that would lose a label of the user's. */
function distinctBranches(
  { document, solvers, table, pathOf }: TableContext,
  branches: readonly TableBranch[],
): TableBranch[] {
  const earlier = new Map<string, TableBranch>();
  return branches.filter((branch) => {
    const { solver, defaults, fixed, axes, row } = branch;
    const twinWithout = (names: readonly string[], among: string): TableBranch => {
      const others = Object.fromEntries(Object.entries(fixed).filter(([name]) => !names.includes(name)));
      const key = JSON.stringify([among, solver, changedIn(solvers.get(solver) as SolverEntry, others)]);
      return getOrMake(earlier, key, () => branch);
    };
    const label = table.rows?.[row].label;
    // Entries without a label are also merged where they differ only in inactive parameters.
    if (axes.length === 0 && label === undefined) {
      if (twinWithout(inactivityIn(branch, { ...defaults, ...fixed }).inactive, 'unlabelled') !== branch) return false;
    }
    const twin = twinWithout(Object.keys(table.grid ?? {}), 'all');
    if (twin === branch || label === undefined || label === twin.label) return twin === branch;
    throw document.fault(
      [...pathOf('rows'), row],
      `"${label}" has the same solver and parameters as "${twin.label || solver}"`,
    );
  });
}

function checkSize(
  { document, table, pathOf }: TableContext,
  branches: readonly TableBranch[],
  runsPerRow: number,
): void {
  const runs = sizeOf(branches).rows * runsPerRow;
  const isEnumerable = branches.every((branch) => combinationsIn(branch) <= ENUMERATION_FACTOR * LIMITS.runs);
  if (runs <= LIMITS.runs && isEnumerable) return;
  const cause =
    runs > LIMITS.runs ? overLimit('runs', runs, LIMITS.runs) : 'this grid has too many combinations to go through';
  const hint = table.grid ? '; "carseq tune" searches a grid of any size' : '';
  throw document.fault(pathOf(table.grid ? 'grid' : 'seeds'), cause + hint);
}

export class Grid {
  readonly axes: readonly string[];
  /** The number of its configurations. */
  readonly size: number;
  private readonly branches: readonly TableBranch[];

  constructor(
    private readonly context: TableContext,
    branches: readonly TableBranch[],
    runsPerRow: number,
  ) {
    this.axes = Object.keys(context.table.grid ?? {});
    this.branches = distinctBranches(context, branches);
    checkSize(context, this.branches, runsPerRow);
    this.size = this.countPossible();
    if (this.size === 0) throw context.document.fault(context.pathOf('exclude'), 'this drops every configuration');
    refuseInactiveAxes(context, this.branches);
  }

  /** Warns of impossible configurations. It is an error if an entry of `rows` has no others. */
  private countPossible(): number {
    const { document, table, fixed, pathOf, notify } = this.context;
    const possibleEntries = new Set<number>();
    const firstConflicts = new Map<number, string>();
    const examples: string[] = [];
    let [possible, impossible] = [0, 0];
    for (const branch of this.branches) {
      for (const family of familiesOf(branch)) {
        const { conflict, size, values, indices } = family;
        if (conflict) {
          impossible += size;
          getOrMake(firstConflicts, branch.row, () => conflict);
          if (examples.length === MOST_LISTED) continue;
          examples.push(`${this.rowAt(branch, family, values, indices).label}, since ${conflict}`);
        } else {
          possible += size;
          possibleEntries.add(branch.row);
        }
      }
    }
    for (const [row, conflict] of firstConflicts) {
      if (possibleEntries.has(row)) continue;
      const settings = [...fixed, ...rowSettings(this.context, row), ...parameterAxes(this.context)];
      throw document.fault(
        settings.findLast(({ name }) => conflict.includes(name))?.path ?? [...pathOf('rows'), row],
        conflict,
      );
    }
    if (impossible > 0) warn(notify, WARNINGS.impossibleConfigurations(table.name, impossible, examples));
    return possible;
  }

  private rowAt(branch: TableBranch, { inactive }: Family, all: Parameters, indices: readonly number[]): GridRow {
    const solver = this.context.solvers.get(branch.solver) as SolverEntry;
    const cells = this.axes.map((name) => {
      if (name === 'solver') return { value: solver.name, text: solver.name, index: this.context.used.indexOf(solver) };
      const a = branch.axes.findIndex((axis) => axis.name === name);
      const value = a < 0 || inactive.includes(name) ? null : formatValue(all[name]);
      return { value, text: value === null ? '' : `${name}=${value}`, index: indices[a] ?? 0 };
    });
    return {
      label: [branch.label, ...cells.map(({ text }) => text)].filter(Boolean).join(', ') || solver.name,
      solver,
      parameters: changedIn(solver, all),
      values: cells.map(({ value }) => value),
      place: [branch.row, ...cells.map(({ index }) => index)],
    };
  }

  *unorderedRows(): Generator<GridRow> {
    for (const branch of this.branches) {
      const lists = branch.axes.map(({ parts }) => listed(parts));
      for (const family of familiesOf(branch)) {
        if (family.conflict) continue;
        const [values, indices] = [{ ...family.values }, [...family.indices]];
        for (const position of positions(family.free.map((a) => lists[a].length))) {
          for (const [f, a] of family.free.entries()) {
            indices[a] = position[f];
            values[branch.axes[a].name] = lists[a][position[f]];
          }
          yield this.rowAt(branch, family, values, indices);
        }
      }
    }
  }

  /** Entry by entry, in the order of the grid's axes, the last of which changes fastest. */
  rows(): GridRow[] {
    const { document, pathOf } = this.context;
    if (this.size > LIMITS.rows) throw document.fault(pathOf('grid'), TOO_MANY_ROWS);
    const rows = new Map<string, GridRow>();
    for (const row of this.unorderedRows()) {
      if (getOrMake(rows, row.label, () => row) === row) continue;
      throw document.fault(
        [...pathOf('rows'), row.place[0]],
        `two different configurations have the label "${row.label}"`,
      );
    }
    return [...rows.values()].sort((a, b) => a.place.map((index, i) => index - b.place[i]).find(Boolean) ?? 0);
  }
}

/** The index of the row with this label. The name may also give values to axes that are inactive in the row. */
export function rowNamed(written: string, rows: readonly GridRow[], axes: readonly string[]): number {
  const labels = rows.map(({ label }) => label);
  if (labels.includes(written)) return labels.indexOf(written);
  const parts = written.split(/\s*,\s*/).map((part) => part.replace(/(?<==).*/, markHome));
  const merged = rows.findIndex(({ label, values }) => {
    return parts.filter((part) => values[axes.indexOf(part.split('=')[0])] !== null).join(', ') === label;
  });
  return merged >= 0 ? merged : labels.indexOf(parseChoice(written, labels, 'configuration'));
}
