// Draws a chart of a study's chapter.
import { isKnown } from '../../analysis/ratio.js';
import type { Chart } from '../model.js';
import { drawBands } from './bands.js';
import type { Figure } from './figure.js';
import { drawForest } from './forest.js';
import { drawHistograms } from './histograms.js';
import { drawScores } from './scores.js';

export function chartFigure(chart: Chart): Omit<Figure, 'name'> {
  const { caption } = chart;
  if (chart.kind === 'bands') return { caption, svg: drawBands(chart) };
  if (chart.kind === 'histograms') return { caption, svg: drawHistograms(chart) };
  if (chart.kind === 'scores') return { caption, svg: drawScores(chart) };
  return { caption, svg: drawForest(chart), empty: !chart.items.some(({ ratio }) => isKnown(ratio)) };
}
