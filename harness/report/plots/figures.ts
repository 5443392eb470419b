// The plots of each table and chapter, and which of them answer its question.
import { measureFor, sweptAxes } from '../../analysis/effects.js';
import { isKnown } from '../../analysis/ratio.js';
import { plural } from '../../text/numbers.js';
import { fileStem, type Chapter, type Chart, type Section } from '../model.js';
import { anytimeFigures } from './anytime.js';
import { drawBands } from './bands.js';
import { WIDTH } from './canvas.js';
import { criticalDifferenceFigures } from './critical-difference.js';
import { effectFigures, effectName } from './effect-figures.js';
import type { Figure } from './figure.js';
import { drawForest } from './forest.js';
import { drawHistograms } from './histograms.js';
import { instanceFigures } from './instance-figures.js';
import { methodFigures } from './methods.js';
import { referenceFigures } from './reference-figures.js';
import { runTimeFigures } from './run-time-distribution.js';
import { drawScores } from './scores.js';
import { selectSeries, type Series } from './series.js';

export interface Drawing {
  readonly figures: readonly Figure[];
  readonly series: readonly Series[];
  readonly omissions: readonly string[];
}

const MOST_LEADING = 3;

/** Names that would share a file, as those of α and β do, are numbered. Some file systems ignore case. */
export function withOwnFiles(figures: readonly Figure[]): Figure[] {
  const firstWith = (name: string): number => figures.findIndex((one) => one.name.toLowerCase() === name.toLowerCase());
  const taken = new Set(figures.map(({ name }) => name.toLowerCase()));
  return figures.map((figure, f) => {
    const { name } = figure;
    if (firstWith(name) === f && figures.filter((one) => one.name === name).length === 1) return figure;
    let number = 1;
    while (taken.has(`${name.toLowerCase()}-${number}`)) number++;
    taken.add(`${name.toLowerCase()}-${number}`);
    return { ...figure, name: `${name}-${number}` };
  });
}

/** Whether the table leads with costs, or for most configurations too few runs solve to bound a time ratio. */
function comparesCosts({ compared, tables, statistics }: Section): boolean {
  const { compareBy, kind } = compared.table;
  if (!compareBy) return false;
  if (kind === 'costs' || tables[0].file === 'costs') return true;
  const verdicts = statistics.flatMap(({ againstReference }) => againstReference ?? []);
  const isMostlyUnsolved = measureFor(compared) === 'cost';
  const onCosts = verdicts.filter(
    ({ byCost, ratio }) => byCost || (isMostlyUnsolved && ratio?.low === 0 && ratio.high === Infinity),
  );
  return verdicts.length === 0 ? isMostlyUnsolved : 2 * onCosts.length > verdicts.length;
}

/** The plots that answer a table's question, best first: how it goes over time, how large the differences are, and why. */
function leadingFigures({ compared, leaders }: Section, byCost: boolean, figures: readonly Figure[]): Figure[] {
  const strongest = sweptAxes(compared).length > 1 ? leaders?.influences[0]?.parameter : undefined;
  const names = [
    ...(byCost ? ['stalls', 'differences'] : ['solved-log', 'ratios']),
    ...(strongest === undefined ? [] : [effectName(strongest)]),
    'critical-difference',
    'profile',
    'stalls',
    'solved-log',
    'ratios',
  ];
  const named = (name: string): Figure[] => figures.filter((figure) => figure.name === name && !figure.empty);
  // Where two parameters have one name for their files, it does not say which plot is meant.
  const chosen = [...new Set(names.map(named).flatMap((found) => (found.length === 1 ? found : [])))];
  // The page switches between the two scales of the run-time distribution in one place.
  return chosen.slice(0, MOST_LEADING).flatMap((one) => (one.kind === 'log' ? [one, ...named('solved-linear')] : one));
}

export function drawSection(section: Section, index: number, folder: string): Drawing {
  const { data, statistics } = section;
  const { table } = data;
  if (statistics.length === 0) return { figures: [], series: [], omissions: [] };
  const selection = selectSeries(section);
  const undrawn = selection.total - selection.series.length;
  const omissions = undrawn > 0 ? [`The curves leave out the ${plural(undrawn, 'worst configuration')}.`] : [];

  const byCost = comparesCosts(section);
  const all = [
    ...runTimeFigures(data, selection),
    ...anytimeFigures(data, selection),
    ...referenceFigures(section, selection, byCost),
    ...criticalDifferenceFigures(section),
    ...methodFigures(table.name, section.counters, selection),
    ...effectFigures(section, omissions),
    ...instanceFigures(section, selection, { measure: byCost ? 'cost' : 'par2', folder }, omissions),
  ];
  const leading = leadingFigures(section, byCost, all);
  const figures = withOwnFiles(all).map((figure, f) => ({
    ...figure,
    name: `${fileStem(table, index)}-${figure.name}`,
    leads: leading.includes(all[f]),
  }));
  const inOrder = [...new Set([...leading, ...all])].map((figure) => figures[all.indexOf(figure)]);
  return { figures: inOrder, series: selection.series, omissions };
}

function drawChart(chart: Chart): Pick<Figure, 'svg' | 'narrowSvg' | 'empty'> {
  if (chart.kind === 'bands') return { svg: drawBands(chart) };
  if (chart.kind === 'histograms') return { svg: drawHistograms(chart) };
  if (chart.kind === 'scores') return { svg: drawScores(chart) };
  const empty = !chart.items.some(({ ratio }) => isKnown(ratio));
  // With several series it takes the width of a page, and else that of a column.
  return new Set(chart.items.map(({ series }) => series)).size > 1
    ? { svg: drawForest(chart, 2 * WIDTH), narrowSvg: drawForest(chart), empty }
    : { svg: drawForest(chart), empty };
}

/** A chapter lists its most telling charts first. */
export function drawCharts({ charts }: Chapter): Figure[] {
  const figures = charts
    .filter(({ items }) => items.length > 0)
    .map((chart) => ({ name: chart.name, kind: chart.kind, caption: chart.caption, ...drawChart(chart) }));
  const leading = figures.filter(({ empty }) => !empty).slice(0, MOST_LEADING);
  return withOwnFiles(figures.map((figure) => ({ ...figure, leads: leading.includes(figure) })));
}
