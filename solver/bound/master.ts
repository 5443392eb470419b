// The master problem of column generation: the cheapest mix of known columns that adds up to the demands.
//
// It is a revised simplex method on a dense inverse, which is enough for a row per class. The LP libraries for Node load
// asynchronously or cannot start from the last basis, and `solve` needs both. No proof rests on its arithmetic.

export interface Column {
  cost: number;
  readonly entries: Float64Array;
}

const TOLERANCE = 1e-9;

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export function unitVector(size: number, at: number, value = 1): Float64Array {
  return new Float64Array(size).fill(value, at, at + 1);
}

export class Master<Own extends Column> {
  readonly columns: Own[];
  readonly duals: Float64Array;
  /** The columns in use, one per row, and how much of each. */
  readonly basis: Own[];
  readonly amounts: Float64Array;
  private readonly demands: Float64Array;
  private inverse: Float64Array[] = [];
  private pivots = 0;

  /** `units` has the unit vector of each row, and no demand is negative. */
  constructor(demands: readonly number[], units: readonly Own[]) {
    // Uneven crumbs keep the method from circling among bases of equal cost.
    this.demands = Float64Array.from(demands, (demand, row) => demand + 1e-7 * (1 + ((row * 0.618034) % 1)));
    this.columns = [...units];
    this.basis = [...units];
    this.duals = new Float64Array(demands.length);
    this.amounts = new Float64Array(demands.length);
    this.invert();
  }

  get cost(): number {
    return this.basis.reduce((sum, { cost }, row) => sum + cost * this.amounts[row], 0);
  }

  reducedCost({ cost, entries }: Column): number {
    return cost - dot(entries, this.duals);
  }

  /** Starts the inverse afresh, since rounding errors add up. It may put the basis in another order. */
  private invert(): void {
    const wanted = [...this.basis];
    const free = new Set(wanted.keys());
    this.inverse = wanted.map((_, row) => unitVector(wanted.length, row));
    this.amounts.set(this.demands);
    for (const column of wanted) {
      const direction = this.inverse.map((row) => dot(row, column.entries));
      const row = [...free].reduce((a, b) => (Math.abs(direction[b]) > Math.abs(direction[a]) ? b : a));
      free.delete(row);
      this.pivot(column, row, direction);
    }
  }

  private pivot(column: Own, row: number, direction: readonly number[]): void {
    const { inverse, amounts } = this;
    const own = inverse[row];
    for (let i = 0; i < own.length; i++) own[i] /= direction[row];
    amounts[row] /= direction[row];
    inverse.forEach((other, r) => {
      const factor = direction[r];
      if (r === row || factor === 0) return;
      for (let i = 0; i < own.length; i++) other[i] -= factor * own[i];
      amounts[r] -= factor * amounts[row];
    });
    this.basis[row] = column;
  }

  private mostPromising(): Own | undefined {
    const { duals } = this;
    duals.fill(0);
    this.basis.forEach(({ cost }, row) => {
      if (cost !== 0) for (let i = 0, own = this.inverse[row]; i < own.length; i++) duals[i] += cost * own[i];
    });
    let [best, least] = [undefined as Own | undefined, -TOLERANCE];
    for (const column of this.columns) {
      const reduced = this.reducedCost(column);
      if (reduced < least && !this.basis.includes(column)) [best, least] = [column, reduced];
    }
    return best;
  }

  /** Goes on from the last basis. False where it had to give up. */
  solve(expired: () => boolean): boolean {
    const size = this.basis.length;
    for (let left = 1000 + 50 * size; left > 0 && !expired(); left--) {
      const column = this.mostPromising();
      if (!column) return true;
      const direction = this.inverse.map((row) => dot(row, column.entries));
      let [leaving, step] = [-1, Infinity];
      direction.forEach((rate, row) => {
        const room = Math.max(0, this.amounts[row]) / rate;
        if (rate > 1e-7 && room < step) [leaving, step] = [row, room];
      });
      if (leaving < 0) return false;
      this.pivot(column, leaving, direction);
      if (++this.pivots % (50 + size) === 0) this.invert();
    }
    return false;
  }

  /** Keeps the columns that are nearest to being worth their cost, so that a pivot stays cheap. */
  prune(most: number): void {
    if (this.columns.length <= 2 * most) return;
    const ranked = this.columns.map((column) => ({ column, reduced: this.reducedCost(column) }));
    ranked.sort((a, b) => a.reduced - b.reduced);
    this.columns.splice(0, Infinity, ...new Set([...this.basis, ...ranked.slice(0, most).map(({ column }) => column)]));
  }
}
