// Every plot, by the name that contents.ts calls it.
import { isKnown } from '../../analysis/ratio.js';
import type { Chart } from '../model.js';
import { drawBands } from './bands.js';
import type { Figure } from './figure.js';
import { drawForest } from './forest.js';
import { drawHistograms } from './histograms.js';
import { drawScores } from './scores.js';

export { anytimeFigures as anytime } from './anytime.js';
export { criticalDifferenceFigures as criticalDifference } from './critical-difference.js';
export { effectFigures as effects, heatMapFigures as heatMaps } from './effects.js';
export { profileFigures as profile, scalingFigures as scaling, scatterFigures as scatter } from './by-instance.js';
export { methodFigures as methods } from './methods.js';
export { differenceFigures as differences, ratioFigures as ratios } from './forest.js';
export { runTimeFigures as runTimes } from './run-time-distribution.js';

/** A chart of a study's chapter. */
export function chartFigure(chart: Chart): Omit<Figure, 'name'> {
  const { caption } = chart;
  if (chart.kind === 'bands') return { caption, svg: drawBands(chart) };
  if (chart.kind === 'histograms') return { caption, svg: drawHistograms(chart) };
  if (chart.kind === 'scores') return { caption, svg: drawScores(chart) };
  return { caption, svg: drawForest(chart), empty: !chart.items.some(({ ratio }) => isKnown(ratio)) };
}
