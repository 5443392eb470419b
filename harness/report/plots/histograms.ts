// Histograms above each other, with a line at an observed value and the share of each that reaches it.
import * as Plot from '@observablehq/plot';
import { formatSmallPercent } from '../../text/numbers.js';
import type { Histograms } from '../model.js';
import { AXIS, frame, plainTick, render } from './canvas.js';
import { COLOURS } from './styles.js';

export function drawHistograms({ name, x, y, observed, items }: Histograms): string {
  const bars = items.flatMap(({ label, values }) => {
    // A bin starts at the observed value, so that no bar lies on both sides of the line.
    const bins = values.map((value) => Math.floor((value - observed.value) / x.binWidth));
    return [...new Set(bins)].map((bin) => ({
      label,
      from: observed.value + bin * x.binWidth,
      to: observed.value + (bin + 1) * x.binWidth,
      share: bins.filter((one) => one === bin).length / bins.length,
      fill: bin >= 0 ? COLOURS[1] : COLOURS[0],
    }));
  });
  const headings = items.map(({ label, values }) => {
    const share = values.filter((value) => value >= observed.value).length / values.length;
    return { label, text: `${label}: ${formatSmallPercent(share)} reach the line` };
  });
  return render(name, {
    ...frame(),
    height: 86 + 110 * items.length,
    marginTop: 24,
    fy: { axis: null, domain: items.map(({ label }) => label), padding: 0.26 },
    x: { ...AXIS, label: x.label, nice: true, tickFormat: plainTick },
    y: { ...AXIS, label: y.label, labelOffset: 50, grid: true, nice: true, ticks: 3, tickFormat: '%' },
    marks: [
      Plot.rectY(bars, { fy: 'label', x1: 'from', x2: 'to', y: 'share', fill: 'fill', insetRight: 1 }),
      Plot.ruleX([observed.value], { strokeDasharray: '4 3' }),
      Plot.text([items[0]], {
        fy: 'label',
        x: () => observed.value,
        text: () => observed.label,
        frameAnchor: 'top',
        textAnchor: 'end',
        dx: -5,
        dy: 3,
      }),
      Plot.text(headings, { fy: 'label', text: 'text', frameAnchor: 'top-left', lineAnchor: 'bottom', dy: -7 }),
    ],
  });
}
