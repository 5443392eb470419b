import { describe, expect, it } from 'vitest';
import { hasShared, SHARED } from '../../../solver/testing/instances.js';
import { countRuns } from '../../experiment/plan.js';
import { readManifest } from '../../store/manifest.js';
import { workspace } from '../../testing/workspace.js';
import { CLAIMS } from './claims/claims.js';
import { PUBLISHED } from './published.js';

it('has published rows that are whole and never fall', () => {
  for (const { header, rows } of Object.values(PUBLISHED)) {
    for (const [, ...figures] of rows) {
      expect(figures).toHaveLength(header.length - 1);
      if (figures.length === 12) expect(figures.map(Number)).toEqual(figures.map(Number).sort((a, b) => a - b));
    }
  }
});

describe('reproduce', () => {
  it('says how to get the instances', async () => {
    expect((await workspace().exits(2).call('reproduce', '4')).stderr).toContain('carseq instances fetch');
  });

  it.skipIf(!hasShared)("has the paper's rows, beside the published figures, and a verdict per claim", async () => {
    const space = workspace();
    await space.call('instances', 'import', `${SHARED}/instances`);
    const { stdout } = await space.call(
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

    const { experiment } = readManifest(space.path('out'));
    const { tables } = experiment;
    for (const { name, rows } of tables.slice(3, 10)) {
      expect(rows.map(({ label }) => label)).toEqual(PUBLISHED[name].rows.map(([label]) => label));
    }
    // Five of the hard twelve are in Tables 1 and 2 as well, and share their default runs; four also RComet's.
    const inTables = { ...experiment, tables: tables.filter(({ name }) => !name.startsWith('claims-')) };
    expect([countRuns(inTables), space.records().length]).toEqual([
      70 + 18 + 40 + 49 * 12 - 5 - 4,
      countRuns(experiment),
    ]);
    expect(stdout).toMatch(/^Full +0 \(3\) +0 \(6\) .* 0 \(12\) +1$/m);
    expect(stdout).toMatch(/^10-93 +\d+ \(3\) +\d+ \(228\) +\d+ \(6\) +\d+ \(50\)$/m);
    expect(stdout).toContain('table-3, as published');
    expect(space.csv('out/verdicts.csv')).toHaveLength(CLAIMS.length);
  });
});
