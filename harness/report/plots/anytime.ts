// The anytime plot: the mean gap to the best known cost over time, on axes that span where the curves move.
import type * as Plot from '@observablehq/plot';
import { max, mean, median, min } from 'simple-statistics';
import { gapCurve, gapKindFor, type GapKind } from '../../analysis/anytime.js';
import type { TableRuns } from '../../analysis/table-runs.js';
import { formatWithUnit, plural, quantityOf } from '../../text/numbers.js';
import type { Section } from '../model.js';
import { logAxis, logTicks } from './canvas.js';
import { drawCurves, logSteps, timeAxis, type Curve, type Point } from './curves.js';
import type { Figure } from './figure.js';
import { leadingOf, leftOutNotes, selectSeries, type Selection, type Series } from './series.js';

const STEPS_PER_DECADE = 100;
const POINTS = 160;
/** Each run's trace is read from the journal, so the runs behind the leading and the optional curves are bounded. */
const MOST_RUNS = { leading: 100_000, optional: 20_000 };

type StartedCurve = Curve & { readonly started: number };

function curveOf(data: TableRuns, series: Series, kind: GapKind, steps: readonly number[]): StartedCurve {
  const { bySeed, started } = gapCurve(data, series.row, kind, steps);
  const points = steps.map((step, i) => {
    const gaps = bySeed.map((own) => (kind === 'primal' ? 100 : 1) * own[i]);
    const value = mean(gaps);
    const hasBand = !series.optional && !Number.isNaN(value);
    return { step, value, low: hasBand ? min(gaps) : value, high: hasBand ? max(gaps) : value };
  });
  return { ...series, points, started };
}

const finalGap = ({ points }: Curve): number => points[points.length - 1].value;

/** The places of the steps to show: from shortly before the first curve falls to shortly after the last one does. */
function activeRange(curves: readonly StartedCurve[]): [first: number, last: number] {
  const end = curves[0].points.length - 1;
  const falls = curves.flatMap(({ points, started }) => {
    const [from, to] = [points[started].value, points[end].value];
    if (from === to) return [];
    return {
      first: points.findIndex(({ value }, i) => i > started && value < from - 0.02 * (from - to)),
      last: points.findLastIndex(({ value }) => value !== to),
    };
  });
  const started = curves.map((curve) => curve.started);
  const spare = STEPS_PER_DECADE / 5;
  // A curve that never falls must still be in sight.
  const lastChange = max([...started, ...falls.map(({ last }) => last)]);
  const last = lastChange + 3 * spare > end ? end : lastChange + spare;
  const first = Math.max(min(started), min([lastChange, ...falls.map((fall) => fall.first)]) - spare);
  return [Math.max(0, Math.min(first, last - spare)), last];
}

/** Logarithmic where most curves end so low that a linear axis would not tell them apart. */
function gapAxis(curves: readonly Curve[], label: string): Plot.ScaleOptions & { domain: [number, number] } {
  const points = curves.flatMap((curve) => curve.points);
  const [least, most] = [min(points.map(({ low }) => low)), max(points.map(({ high }) => high))];
  if (least === most) return { domain: [0, most || 1], label };
  const finals = curves.map(finalGap);
  if (median(finals) - least > (most - least) / 10 || least > most / 10) {
    return { domain: [least < most / 4 ? 0 : least, most], label };
  }
  const floor = Math.max(most / 1e5, min(points.map(({ value }) => value || most)));
  if (least >= floor / 3) return { ...logAxis(least, most), domain: [least, most], label: `${label}, log scale` };
  // A symmetric log scale is linear below its constant, and so has a place for 0.
  const constant = 10 ** Math.floor(Math.log10(floor));
  const ticks = [0, ...logTicks(2 * constant, most, 5)];
  return { type: 'symlog', constant, domain: [0, most], ticks, label: `${label}, log scale` };
}

/** The axis fits the leading curves, so an optional one enters at its top. */
function clipped(points: readonly Point[], [least, most]: readonly number[]): Point[] {
  const enters = points.findIndex(({ value }) => value <= most);
  return (enters < 0 ? [] : points.slice(Math.max(0, enters - 1))).map((point) => ({
    ...point,
    value: Math.max(least, Math.min(most, point.value)),
  }));
}

/** The series whose traces are read, with as many seeds as the bounds allow. */
function withinBounds({ table }: TableRuns, { series }: Selection): { read: Series[]; seeds: number } {
  const comparable = series.filter(({ row }) => row.configuration.objective === table.compareBy);
  const leading = leadingOf(comparable).length;
  const instances = table.instances.length;
  const seeds = Math.min(table.seeds.length, Math.ceil(MOST_RUNS.leading / instances / leading));
  const read = comparable
    .slice(0, leading + Math.floor(MOST_RUNS.optional / instances / seeds))
    .map((one) => ({ ...one, row: { ...one.row, seeds: one.row.seeds.slice(0, seeds) } }));
  return { read, seeds };
}

export function anytimeFigures(section: Section): Figure[] {
  const [{ data }, selection] = [section, selectSeries(section)];
  const { budget, compareBy } = data.table;
  const { read, seeds } = withinBounds(data, selection);
  if (!compareBy || leadingOf(read).length === 0) return [];
  const from = Math.min(budget.limit / 10, budget.unit === 'work' ? 1 : 1e-5);
  const steps = logSteps(from, budget.limit, Math.ceil(STEPS_PER_DECADE * Math.log10(budget.limit / from)));
  const curvesOf = (kind: GapKind): StartedCurve[] =>
    read.map((series) => curveOf(data, series, kind, steps)).filter((curve) => !Number.isNaN(finalGap(curve)));
  let kind = gapKindFor(data, compareBy);
  let whole = curvesOf(kind);
  // Only the primal gap has a value for a run without a sequence.
  if (leadingOf(whole).length === 0) whole = curvesOf((kind = 'primal'));

  const [first, last] = activeRange(leadingOf(whole));
  const stride = Math.ceil((last - first) / POINTS);
  const isShown = ({ value }: Point, i: number): boolean =>
    i >= first && i <= last && (last - i) % stride === 0 && !Number.isNaN(value);
  const shown = whole.map((curve) => ({ ...curve, points: curve.points.filter(isShown) }));
  const y = gapAxis(leadingOf(shown), kind === 'primal' ? 'Primal gap (%)' : `Gap (${compareBy})`);
  const curves = shown.map((curve) => ({ ...curve, points: clipped(curve.points, y.domain) }));
  const quantity = quantityOf(budget);
  const gap =
    kind === 'primal'
      ? 'the primal gap (Berthold, 2013) to the best known cost'
      : `the ${compareBy} above the best known cost`;
  const notes = [
    ...leftOutNotes(selection, curves, 'for another objective or a run without a sequence'),
    ...(seeds < data.table.seeds.length ? [`Only the first ${plural(seeds, 'seed')}.`] : []),
    ...(last < steps.length - 1 ? [`No change from there to the limit, ${formatWithUnit(budget.limit, budget)}.`] : []),
  ];
  const svg = drawCurves(curves, {
    title: `${data.table.name}: gap to the best known cost over ${quantity}`,
    sentences: ['Curve: mean gap to the best known cost. Band: worst to best seed.', ...selection.key],
    x: timeAxis(budget, 'log', steps[first], steps[last]),
    y,
  });
  const values = new Set(leadingOf(curves).flatMap(({ points }) => points.map(({ value }) => value)));
  const caption = `Anytime plot: ${gap}, over ${quantity}. Lower is better.`;
  // The file has this name under every objective.
  return [{ name: 'stalls', caption, notes, svg, empty: values.size < 2 }];
}
