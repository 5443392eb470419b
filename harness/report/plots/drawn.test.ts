import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { beforeAll, expect, it } from 'vitest';
import { moduleTaking, plainInstances, tool, workspace } from '../../testing/workspace.js';
import { ownNames } from './figure.js';
import { strokeOf, STYLES } from './styles.js';

// The cost falls from 9 stalls to 0 between 100 and 1,000 steps, or with `slow` 2 to 4 stalls, of a limit of 100,000.
const FALLING = `export default {
  parameters: { slow: 1 },
  search({ instance, parameters: { slow }, seed, report, step }) {
    const cars = Array.from({ length: instance.cars }, (_, i) => i % 2);
    for (let stalls = 9; stalls >= 4 * (slow - 1); stalls--) {
      report([cars[0], ...Array(stalls).fill(null), ...cars.slice(1)]);
      for (let left = 90 + 10 * seed; left > 0; left--) step();
    }
  },
};`;
const LABEL = 'LNS 局所探索';
const space = workspace({
  ...plainInstances(2),
  'greek.js': moduleTaking({ α: 1, β: 1 }, '10 * p.α + p.β'),
  'falling.js': FALLING,
  's.json': {
    instances: 'many',
    seeds: 2,
    workLimit: 100_000,
    solvers: { greek: { module: 'greek.js' }, falling: { module: 'falling.js' } },
    tables: [
      { name: 'greek', solver: 'greek', grid: { α: [1, 2], β: [1, 2] } },
      {
        name: 'falling',
        solver: 'falling',
        kind: 'costs',
        rows: [{ label: 'base' }, { label: LABEL, parameters: { slow: 2 } }],
      },
    ],
  },
});
beforeAll(() => space.call('run', 's.json', '--out', 'out', '--plots'));
const plot = (name) => space.read(`out/plots/${name}.svg`);
const ticks = (svg, axis) =>
  [...new RegExp(`"${axis}-axis tick label".*?</g>`, 's').exec(svg)[0].matchAll(/>([^<]+)</g)].map(([, text]) => text);

it('gives each plot a file of its own, and keeps a name that nothing shares', () => {
  const files = readdirSync(space.path('out/plots')).filter((file) => /^01-greek-effect.*svg/.test(file));
  expect(files.map((file) => /effect of (.)/.exec(space.read(`out/plots/${file}`))[1])).toEqual(['α', 'β']);
  expect(ownNames(['a', 'a', 'a-1', 'b', 'B', 'c'])).toEqual(['a-2', 'a-3', 'a-1', 'b', 'B-1', 'c']);
});

it('draws the gap over all seeds with a band, on the part of the axis where it moves', () => {
  const svg = plot('02-falling-stalls');
  const steps = ticks(svg, 'x').map(Number);
  expect(steps[0]).toBeGreaterThanOrEqual(50);
  expect(steps.at(-1)).toBeLessThanOrEqual(2000);
  expect(svg).toContain('No change from there to the limit, 100k steps.');
  expect(svg.match(/aria-label="area"/g)).toHaveLength(2);
  expect(svg).toContain('Gap (stalls)');
});

it('draws the differences in cost', () => {
  expect(ticks(plot('02-falling-differences'), 'x')).toEqual(expect.arrayContaining(['0', '4']));
});

it.skipIf(!tool('pdftotext'))('prints the whole label in a PDF, though the font lacks its characters', () => {
  for (const name of ['ratios', 'differences', 'stalls', 'effect-row', 'scatter-1', 'profile', 'cars']) {
    const { stdout } = spawnSync('pdftotext', ['-raw', space.path(`out/plots/02-falling-${name}.pdf`), '-']);
    expect(String(stdout).replace(/\s/g, ''), name).toContain('LNS[U+5C40][U+6240][U+63A2][U+7D22]');
  }
  expect(plot('02-falling-differences')).toContain(`>${LABEL}<`);
});

it('has no two styles alike', () => {
  expect(new Set(Array.from({ length: STYLES }, (_, style) => JSON.stringify(strokeOf(style)))).size).toBe(STYLES);
});

it('prints a long name of a method whole', async () => {
  const own = workspace({
    'mine.js': `import { definePortfolio } from 'carseq';
      export default definePortfolio({ methods: { swapAnywhere() {} } });`,
    's.json': { instances: 'data', seeds: 1, workLimit: 20, solver: 'mine', solvers: { mine: { module: 'mine.js' } } },
  });
  await own.call('run', 's.json', '--out', 'out', '--plots');
  const text = own.read('out/plots/01-s-methods.svg').replace(/<[^>]*>/g, '');
  expect(text).toContain('swapAnywhere');
});
