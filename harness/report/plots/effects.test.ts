import { expect, it } from 'vitest';
import { WIDTH } from './canvas.js';
import { drawEffect } from './effects.js';

const table = { name: 'sweep', budget: { unit: 'seconds', limit: 1 } };
const draw = (values) =>
  drawEffect(
    table,
    'par2',
    'size',
    values.map((value, i) => ({ values: [String(value)], errors: 0, par2: { mean: i } })),
  );
const ticks = (svg) => [
  .../aria-label="x-axis tick label".*?<\/g>/s.exec(svg)[0].matchAll(/translate\(([\d.]+).*?>([^<]*)</g),
];

it.each([
  [[20, 40, 80], '20 40 80'],
  [[1, 2, 30, 40], '10 20 30 40'],
  [[5, 20, 80, 200, 1000], '10 30 100 300 1000'],
])('labels the values %j if they have room, and else round numbers', (values, labels) => {
  expect(
    ticks(draw(values))
      .map(([, , label]) => label)
      .join(' '),
  ).toBe(labels);
});

it('keeps room for the figures beside long labels', () => {
  const [[, left]] = ticks(draw(['The full portfolio with the default settings of the paper', 'LNS']));
  expect(Number(left)).toBeLessThan(0.55 * WIDTH);
});
