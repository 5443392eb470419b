import { describe, expect, it } from 'vitest';
import { hasShared, SHARED } from '../../solver/testing/instances.js';
import { tableOf } from '../testing/runs.js';
import { workspace } from '../testing/workspace.js';
import { PUBLISHED } from './published.js';

const every = (cost, count = 12) => [Array(count).fill(cost)];
const verdicts = (name, rows) => verdictsOn([tableOf(rows, { name })]).map(({ verdict }) => verdict);

it('follows the runs, whichever way they point', () => {
  expect(verdicts('table-9', { Allowed: every(1), Forbidden: every(2) })).toEqual(['confirmed']);
  expect(verdicts('table-9', { Allowed: every(2), Forbidden: every(1) })).toEqual(['contradicted']);
  expect(verdicts('table-9', { Allowed: every(1, 4), Forbidden: every(2, 4) })).toEqual(['not enough evidence']);
  expect(verdicts('table-9', { Allowed: every(1), Forbidden: every(undefined) })).toEqual(['not enough evidence']);
});

it('calls a value best only if it beats every other', () => {
  const rows = { 'failLimit=80': every(2), 'failLimit=20': every(3) };
  expect([2, 1, 4].flatMap((cost) => verdicts('table-6', { ...rows, 'failLimit=30': every(cost) }))).toEqual([
    'not enough evidence',
    'contradicted',
    'confirmed',
  ]);
});

it('confirms that a row solves nothing only where the control solves something', () => {
  expect(verdicts('table-8', { Allowed: every(1), Forbidden: every(Infinity) })[0]).toBe('confirmed');
  expect(verdicts('table-8', { Allowed: every(Infinity), Forbidden: every(Infinity) })[0]).toBe('not enough evidence');
  expect(verdicts('table-8', { Allowed: every(1), Forbidden: every(5) })[0]).toBe('contradicted');
});

it('judges speed and solved counts of the two solvers apart', () => {
  expect(
    verdicts('table-2', { paper: every(5, 14), rcomet: [[...Array(7).fill(1), ...Array(7).fill(Infinity)]] }),
  ).toEqual(['confirmed', 'confirmed']);
});

it('counts an instance once where the tables of a claim overlap', () => {
  const tables = ['table-2', 'rcomet-race'].map((name) =>
    tableOf({ paper: every(5, 4), rcomet: every(1, 4) }, { name }),
  );
  expect(verdictsOn(tables)[0]).toMatchObject({
    verdict: 'not enough evidence',
    figures: expect.stringContaining('4 instances'),
  });
});

it('has published rows that are whole and never fall', () => {
  for (const { header, rows } of Object.values(PUBLISHED)) {
    for (const [, ...figures] of rows) {
      expect(figures).toHaveLength(header.length - 1);
      if (figures.length === 12) expect(figures.map(Number)).toEqual(figures.map(Number).sort((a, b) => a - b));
    }
  }
});

describe('reproduce', () => {
  it('says how to get the instances', () => {
    expect(workspace().cli('reproduce', '4')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('carseq instances fetch'),
    });
  });

  it.skipIf(!hasShared)("has the paper's rows, beside the published figures, and a verdict per claim", () => {
    const space = workspace();
    space.cli('instances', 'import', `${SHARED}/instances`);
    const { status, stdout } = space.cli(
      'reproduce',
      'all',
      '--work-limit',
      '12',
      '--seeds',
      '1',
      '--no-bounds',
      '--out',
      'out',
    );
    expect(status).toBe(0);
    const { tables } = JSON.parse(space.read('out/manifest.json')).experiment;
    for (const { name, rows } of tables.slice(3, 10)) {
      expect(rows.map(({ label }) => label)).toEqual(PUBLISHED[name].rows.map(([label]) => label));
    }
    // Five of the hard twelve are in Tables 1 and 2 as well, and share their default runs; four also RComet's.
    expect(space.records()).toHaveLength(70 + 18 + 40 + 49 * 12 - 5 - 4);
    expect(stdout).toMatch(/^Full +0 \(3\) +0 \(6\) .* 0 \(12\) +1$/m);
    expect(stdout).toMatch(/^10-93 +\d+ \(3\) +\d+ \(228\) +\d+ \(6\) +\d+ \(50\)$/m);
    expect(stdout).toContain('table-3, as published');
    expect(space.csv('out/verdicts.csv')).toHaveLength(25);
  });
});
