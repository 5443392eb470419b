import { readdirSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import { sum } from 'simple-statistics';
import { beforeAll, describe, expect, it } from 'vitest';
import { hasShared, SHARED } from '../../../solver/testing/instances.js';
import { countRuns, plannedRuns } from '../../experiment/plan.js';
import { idOf } from '../../experiment/recipe.js';
import { readManifest } from '../../store/manifest.js';
import { packageFile } from '../../system/package.js';
import { workspace } from '../../testing/workspace.js';
import { rebuiltTable, shownTable } from '../../testing/rebuild.js';
import { formatNumber, formatPercent } from '../../text/numbers.js';
import { CLAIMS } from './claims/claims.js';
import { FITTED } from './fit/fitted.js';
import { PUBLISHED } from './published.js';

it('has published rows that are whole and never fall', () => {
  for (const { header, rows } of Object.values(PUBLISHED)) {
    for (const [, ...figures] of rows) {
      expect(figures).toHaveLength(header.length - 1);
      if (figures.length === 12) expect(figures.map(Number)).toEqual(figures.map(Number).sort((a, b) => a - b));
    }
  }
});

it('says how to get the instances', async () => {
  expect((await workspace().exits(2).call('reproduce', '4')).stderr).toContain('carseq instances fetch');
});

describe.skipIf(!hasShared)('reproduce', () => {
  const space = workspace();
  beforeAll(() => space.call('instances', 'import', `${SHARED}/instances/csplib`, `${SHARED}/instances/perron-shaw`));
  const reproduce = (out, words) => space.call('reproduce', ...words.split(' '), '--out', out);
  const experimentIn = (out) => readManifest(space.path(out)).experiment;

  it("has the paper's rows on its scale, beside the published figures, after a finding per claim", async () => {
    const { stdout } = await reproduce('out', 'all --work-limit 1200 --seeds 1 --no-bounds');

    const experiment = experimentIn('out');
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
    // A user's work limit counts the same steps as the fitted one, in every table.
    expect(space.records().filter(({ parameters }) => !parameters.countWork && !parameters.stepsPerIteration)).toEqual(
      [],
    );
    expect(new Set(space.records().map(({ parameters }) => parameters.countWork))).toEqual(
      new Set(['calls-and-fails', undefined]),
    );

    expect(stdout).toMatch(/^The paper's claims\n\nOf 20 main claims: [^]*^Of 8 claims: [^]*^table-1: /m);
    expect(stdout).toMatch(/^configuration +50s +100s +150s .* 600s +seed$/m);
    expect(stdout).toMatch(/^Full +0 \(3\) +0 \(6\) .* 0 \(12\) +1$/m);
    expect(stdout).toMatch(/^instance +our portfolio stalls +our portfolio time \(s\) +our RComet stalls/m);
    expect(stdout).toMatch(
      /our limit of 1200 steps stands for its 600 s[^]*In real time, that is from [^]*Our reading/,
    );
    expect(stdout).toContain('table-3, as published');
    expect(stdout).not.toContain('different units');
    expect(stdout).toContain('Tables 4, 5, 6, 7, 8, 9, 10 cannot be judged on fewer than 3 seeds');
    expect(space.csv('out/verdicts.csv')).toHaveLength(CLAIMS.length);

    // The CSV files keep the solver's name and its steps, of which two stand for a second.
    const [paper, rcomet] = ['paper', 'rcomet'].map((name) =>
      space
        .csv('out/per-instance.csv')
        .find((one) => one.table === 'table-2' && one.row === name && one.instance === '10-93'),
    );
    const cells = ({ stalls, to_best }, published) => [
      stalls,
      `(${published[0]})`,
      formatNumber(to_best / 2),
      `(${published[1]})`,
    ];
    expect(Number(paper.to_best)).toBeGreaterThan(0);
    expect(/^10-93 .*/m.exec(stdout)[0].split(/ +/)).toEqual([
      '10-93',
      ...cells(paper, [3, 228]),
      ...cells(rcomet, [6, 50]),
    ]);
  });

  const idsIn = (out) => [...plannedRuns(experimentIn(out))].map(idOf).sort();
  const published = parse(gunzipSync(readFileSync(packageFile('results/reproduction/runs.csv.gz'))), { columns: true });
  const publishedIds = new Set(published.map(({ run }) => run));

  it.each([
    ...Array.from({ length: 10 }, (_, t) => [`${t + 1}`, `table-${String(t + 1).padStart(2, '0')}`]),
    ['race', 'rcomet-race'],
    ['dropped', 'dropped-ideas'],
  ])('%s plans the very runs of configs/%s.yaml, which are those of our results', async (word, name) => {
    const file = packageFile(`configs/${name}.yaml`);
    await reproduce(`${name}-reproduced`, `${word} --budget 1ms`);
    await space.call('run', file, '--budget', '1ms', '--out', name);
    expect(idsIn(name).length).toBeGreaterThan(0);
    expect(idsIn(`${name}-reproduced`)).toEqual(idsIn(name));
    expect(idsIn(name).filter((id) => !publishedIds.has(id))).toEqual([]);
    const { tables, configurations } = experimentIn(name);
    const { stepsPerIteration, reading } = FITTED[0];
    expect(configurations[tables[0].rows[tables[0].reference].configuration].parameters).toEqual({
      neighborhoodSize: reading.neighborhoodSize,
      countWork: 'calls-and-fails',
    });
    for (const { solver, parameters } of configurations) {
      if (solver === 'rcomet') expect(parameters).toEqual({ stepsPerIteration });
    }
  });

  it('prints named tables first and whole, with few other words and files', async () => {
    const { stdout, stderr } = await reproduce(
      'named',
      '1 2 3 4 5 6 7 8 9 10 --work-limit 1200 --seeds 1 --no-bounds --plots',
    );
    expect(stdout).toMatch(/^table-1: .*\n\ngroup /);
    expect(stdout.match(/^failLimit=\d+( +\d+ \(\d+\)){12} +1$/gm)).toHaveLength(12);
    const prose = stdout.split('\n').filter((line) => !/ {2}|^table-/.test(line));
    expect([...prose, stderr].join(' ').match(/\S+/g).length).toBeLessThan(250);
    expect(readdirSync(space.path('named'))).not.toContain('plots');
    expect(readdirSync(space.path('named/tables'))).toHaveLength(11);
    expect(space.read('named/tables/06-table-6-1.tex')).toContain('Our reading of the paper');
  });

  it('counts no fitted steps under a time limit', async () => {
    await reproduce('timed', 'race --time-limit 1ms --max-runs 1');
    expect(experimentIn('timed').configurations.map(({ parameters }) => parameters)).toEqual([
      { neighborhoodSize: FITTED[0].reading.neighborhoodSize },
      {},
    ]);
  });

  it('tests the claims without the tables, with the same findings', async () => {
    const flags = '--work-limit 1200 --seeds 1 --no-bounds';
    const { stdout } = await reproduce('claims', `claims ${flags}`);
    expect(experimentIn('claims').tables.filter(({ name }) => !name.startsWith('claims-'))).toEqual([]);
    expect(stdout).toMatch(/^The paper's claims\n\nOf 18 main claims: /);
    const alone = space.read('claims/verdicts.csv');
    await reproduce('claims', flags);
    expect(experimentIn('claims').tables.filter(({ name }) => name in PUBLISHED)).toHaveLength(10);
    expect(space.read('claims/verdicts.csv')).toBe(alone);
  });

  it('marks the runs of each table in runs.csv, apart from those of other tables and of the claims', async () => {
    await reproduce('marked', '8 9 claims --work-limit 1.8M --quick');
    for (const table of ['table-8', 'table-9']) {
      expect(shownTable(space, 'marked', table).flat().some(Boolean)).toBe(true);
      expect(rebuiltTable(space, 'marked', table)).toEqual(shownTable(space, 'marked', table));
    }
  });

  it('gives every table the fitted steps, and times only the claims on speed', async () => {
    await reproduce('fitted', 'all selection --max-runs 1 --no-bounds');
    const { tables } = experimentIn('fitted');
    const others = tables.filter(({ budget }) => budget.unit !== 'work' || budget.limit !== FITTED[0].steps);
    expect(others.map(({ name }) => name)).toEqual(['claims-mild', 'claims-broad']);
  });

  it('generates only the instances that the chosen tables need', async () => {
    await reproduce('ninth', '9 claims --quick --max-runs 1');
    const generated = experimentIn('ninth').instances.filter(({ set }) => set === 'generated');
    expect(generated.map(({ name }) => name.split('_')[4])).toEqual(Array(12).fill('s11'));
  });

  it("says what each method does in Table 4's rows", async () => {
    const { stdout } = await reproduce('methods', '4 claims --work-limit 30k --seeds 1');
    const rows = new Set(
      space
        .csv('methods/per-instance.csv')
        .filter(({ row }) => row === 'Full')
        .map(({ config }) => config),
    );
    const hard12 = space.csv('methods/per-instance.csv').map(({ instance }) => instance);
    const late = space
      .csv('methods/counters.csv')
      .filter(
        ({ config, instance, counter }) =>
          rows.has(config) && hard12.includes(instance) && counter.endsWith('.lateImprovements'),
      );
    const total = (method) =>
      sum(late.filter(({ counter }) => counter.startsWith(method)).map(({ value }) => Number(value)));
    const share = formatPercent(total('block') / total(''));
    expect(stdout).toMatch(new RegExp(`most late improvements .*block swapping ${share}`));
    expect(stdout).toMatch(new RegExp(`^Full +block .* ${share}$`, 'm'));
    expect(stdout).toContain('Without LNS, the other two solve 0 of 36 runs.');
  });

  it('fits every reading under one work limit, and validates the best', async () => {
    await reproduce('readings', 'readings --quick --work-limit 3000 --no-bounds');
    const readings = space.csv('readings/readings.csv');
    expect(readings.map(({ work_limit }) => work_limit)).toEqual(Array(14).fill('3000'));
    expect(space.csv('readings/readings-validation.csv').map(({ rows }) => rows)).toEqual(['7', '11', '9']);
  });
});
