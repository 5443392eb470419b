// The surrogate model's estimates for the report: of each configuration, of the incumbents in turn, and along each
// parameter.
import { formatValue, type Value } from '../../../../solver/parameters.js';
import { rulesFor } from '../../../../solver/registry.js';
import { countOf, valueAt } from '../../../experiment/ranges.js';
import { isOrdered, type Axis, type Branch } from '../../../experiment/space.js';
import type { Ranged, Scores } from '../../../report/model.js';
import type { StoredRuns } from '../../../store/results.js';
import type { Entrant, Leaderboard } from '../race/leaderboard.js';
import type { RecordedRace } from '../race/recorded-race.js';
import { scaleFor, type ScoreScale } from '../race/run-score.js';
import { Standings } from '../race/standings.js';
import { candidateAt, nearestIndex, positionOf, type Candidate } from '../space/candidates.js';
import type { Estimate } from '../surrogate/bayesian-regression.js';

const MOST = { points: 41, names: 24, dots: 300 };
/** A value this near to an end of its axis, as a share of the axis, lies at its edge. */
const EDGE = 0.03;

const axisOf = ({ branches }: Leaderboard, { candidate }: Entrant, name: string): Axis | undefined =>
  name in candidate.given ? branches[candidate.point.branch].axes.find((axis) => axis.name === name) : undefined;

function indicesToShow(axis: Axis): number[] {
  const count = countOf(axis.parts);
  if (!isOrdered(axis) || count <= MOST.points) {
    return [...Array(Math.min(count, isOrdered(axis) ? count : MOST.names)).keys()];
  }
  const at = (_: unknown, i: number): number =>
    nearestIndex(axis, (index) => positionOf(axis, index), i / (MOST.points - 1));
  return [...new Set(Array.from({ length: MOST.points }, at))];
}

/** Fitted to the recorded rounds of a race that has an incumbent. */
export class Estimates {
  readonly board: Standings;
  readonly scale: ScoreScale;
  readonly incumbent: Entrant;

  constructor(
    readonly race: RecordedRace,
    stored: StoredRuns,
  ) {
    this.board = new Standings(race, stored);
    this.board.lead(race.incumbent as Candidate);
    this.incumbent = this.board.incumbent as Entrant;
    this.scale = scaleFor(this.incumbent.estimate.mean, race.tuning.table);
  }

  private ranged({ mean, deviation }: Estimate): Ranged {
    const [low, value, high] = [-1.96, 0, 1.96].map((deviations) => this.scale.shown(mean + deviations * deviation));
    return { value, low, high };
  }

  of(candidate: Candidate): Ranged {
    return this.ranged(this.board.estimateOf(candidate));
  }

  /** Each incumbent by what is known of it now, since the score with which it took the lead was partly luck. */
  progress(): (Ranged & { x: number })[] {
    const { trajectory, total } = this.race;
    return [...trajectory, { runs: total, candidate: this.incumbent.candidate }].map(({ runs, candidate }, turn) => ({
      // The first round has a single configuration, so that one leads from the start.
      x: turn === 0 ? 0 : runs,
      ...this.of(candidate),
    }));
  }

  /** The other parameters are those of the best configuration in which this parameter is active. */
  along(name: string): Pick<Scores, 'x' | 'items' | 'dots'> | undefined {
    const { board, incumbent } = this;
    const base = [...board.ranking, ...board.tried].find((entrant) => axisOf(board, entrant, name));
    if (!base) return undefined;
    const axis = axisOf(board, base, name) as Axis;
    const { branch, indices } = base.candidate.point;
    const a = board.branches[branch].axes.indexOf(axis);
    const xOf = (value: Value): number | string => (isOrdered(axis) ? (value as number) : formatValue(value));
    const items = indicesToShow(axis).flatMap((index) => {
      const row = candidateAt(board.branches, { branch, indices: indices.with(a, index) });
      return row ? { x: xOf(valueAt(axis.parts, index)), ...this.ranged(board.predict(row)) } : [];
    });
    if (items.length < 2) return undefined;
    const [least, most] = [items[0].x, items[items.length - 1].x] as number[];
    const isShown = (x: number | string): boolean =>
      typeof x === 'number' ? x >= least && x <= most : items.some((item) => item.x === x);
    const rows = board.tried.filter(
      (entrant) => axisOf(board, entrant, name) && isShown(xOf(entrant.candidate.given[name])),
    );
    const stride = Math.ceil(rows.length / MOST.dots);
    const dots = rows
      .filter((entrant, r) => entrant === incumbent || r % stride === 0)
      .map((entrant) => ({
        x: xOf(entrant.candidate.given[name]),
        value: this.of(entrant.candidate).value,
        winner: entrant === incumbent,
      }));
    const log = least > 0 && (axis.log || most >= 20 * least);
    return { x: { label: name, scale: !isOrdered(axis) ? 'names' : log ? 'log' : 'linear' }, items, dots };
  }
}

/** A configuration's values at an end of their axis, unless the solver takes none beyond it. */
export function edgesOf(branches: readonly Branch[], { point, given }: Candidate): { name: string; text: string }[] {
  return branches[point.branch].axes.flatMap((axis, a) => {
    const { name, parts } = axis;
    if (!(name in given) || !isOrdered(axis) || countOf(parts) < 3) return [];
    const position = positionOf(axis, point.indices[a]);
    if (position > EDGE && position < 1 - EDGE) return [];
    const side = position < 0.5 ? 'lower' : 'upper';
    const end = valueAt(parts, side === 'lower' ? 0 : countOf(parts) - 1) as number;
    const declared = rulesFor(branches[point.branch])?.parameters[name];
    if (declared?.kind === 'integer' && (end === declared.min || end === declared.max)) return [];
    return { name, text: `${name}=${formatValue(given[name])} (${side} end ${end})` };
  });
}
