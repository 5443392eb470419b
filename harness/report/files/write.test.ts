import { spawnSync } from 'node:child_process';
import { cpSync, rmSync, statSync } from 'node:fs';

import { beforeAll, describe, expect, it } from 'vitest';
import { POSIX, smallInstance, tool, workspace } from '../../testing/workspace.js';
import { encodeRecord } from '../../store/record.js';
import { csvFields } from '../csv/fields.js';

const HOSTILE = [
  'a;=1+1',
  '</script><img src=x onerror=alert(1)>',
  '[a](b) | *c* _d_ `e`',
  '\\input{x} & 50% #1 $_^~',
  'Gagné 車 "q", \'r\'; s\nt',
];
const space = workspace({
  [POSIX ? 'data/@<b>&.txt' : 'data/@b&.txt']: smallInstance(3),
  'sweep.json': {
    name: HOSTILE[1],
    instances: 'data',
    seeds: 3,
    workLimit: 240,
    tables: [
      { name: HOSTILE[3], rows: HOSTILE.map((label, i) => ({ label, parameters: { failLimit: i + 1 } })) },
      { name: 'grid', grid: { failLimit: [20, 80], maxBlockSize: [5, 10] } },
      { name: 'each', kind: 'per-instance', rows: [{ label: HOSTILE[0], parameters: { failLimit: 1 } }] },
      { name: 'ranges', kind: 'time-ranges' },
    ],
  },
});
let printed;
beforeAll(async () => void (printed = await space.call('run', 'sweep.json', '--out', 'out', '--details')));

describe('CSV', () => {
  it('has the fixed columns', () => {
    const columns = (file) => Object.keys(space.csv(`out/${file}`)[0]);

    expect(columns('runs.csv').slice(0, 10).join(' ')).toBe(
      'config instance seed status solver tables failLimit maxBlockSize cost stalls',
    );
    expect(columns('runs.csv')).toEqual(expect.arrayContaining(['seconds_to_best', 'work', 'methods', 'lnsWalking']));
    // A parameter of fast, which takes no part.
    expect([...columns('runs.csv'), ...columns('statistics.csv')]).not.toContain('scanLength');
    expect(columns('solved-by-time.csv')).toEqual(
      expect.arrayContaining(['table', 'config', 'seed', 'budget', 'solved']),
    );
    expect(columns('traces.csv')).toEqual(['config', 'instance', 'seed', 'seconds', 'work', 'stalls']);
  });

  it('has tables that can be counted again from its runs, and traces that end in them', () => {
    const [runs, traces] = [space.csv('out/runs.csv'), space.csv('out/traces.csv')];
    expect(runs).toHaveLength(9 * 4 * 3);
    for (const { config, seed, budget, solved } of space.csv('out/solved-by-time.csv')) {
      expect(
        runs.filter(
          (run) =>
            run.config === config && run.seed === seed && run.status === 'solved' && +run.work_to_best <= +budget,
        ),
      ).toHaveLength(+solved);
    }
    for (const run of runs) {
      expect(
        traces.findLast((point) => ['config', 'instance', 'seed'].every((key) => point[key] === run[key])),
      ).toMatchObject({ stalls: run.stalls, work: run.work_to_best });
    }
  });

  it('names the tables that use each run', () => {
    const runs = space.csv('out/runs.csv');
    const configsOf = (lines) => [...new Set(lines.map(({ config }) => config))].sort();
    for (const name of ['grid', 'each', 'ranges', HOSTILE[3]]) {
      const rows = space.csv('out/statistics.csv').filter(({ table }) => table === name);
      const own = runs.filter(({ tables }) => tables.split(' ').map(decodeURIComponent).includes(name));
      expect([configsOf(own), own.length]).toEqual([configsOf(rows), rows.length * 4 * 3]);
    }
  });

  it('keeps text from becoming a formula, and numbers numbers', () => {
    expect(csvFields(['=1', '-x', ' @y', 'a;=b', -5, '-1.5', '-1+1', false, undefined])).toBe(
      `'=1,'-x,' @y,"a;=b",-5,-1.5,'-1+1,false,`,
    );
    expect(new Set(space.csv('out/runs.csv').map(({ config }) => config))).toEqual(
      new Set([
        ...HOSTILE,
        'failLimit=20, maxBlockSize=5',
        'failLimit=20, maxBlockSize=10',
        'failLimit=80, maxBlockSize=5',
        'paper defaults',
      ]),
    );
  });
});

describe('the reports', () => {
  const FILES = ['traces.csv', 'counters.csv', 'statistics.csv'];
  const CONFIG = { instances: 'data', seeds: 2, workLimit: 50, rows: [{ label: 'first' }] };
  const contents = (own, out) => FILES.map((file) => own.read(`${out}/${file}`));
  const run = (own, keys = {}) => own.call('run', own.write('sweep.json', { ...CONFIG, ...keys }), '--out', 'out');

  it('are not written again when nothing has changed', async () => {
    const own = workspace();
    const identities = () =>
      FILES.map((file) => statSync(own.path(`out/${file}`))).map((one) => [one.ino, one.mtimeMs]);
    await run(own);
    const printed = await own.call('report', 'out');
    const before = identities();
    expect(await own.call('report', 'out')).toEqual(printed);
    expect(identities()).toEqual(before);
    await own.call('report', 'out', '--columns', '2');
    expect(identities()).not.toEqual(before);
  });

  const rewriteJournal = (own, change) =>
    own.write(
      own.journals()[0],
      own
        .records()
        .map((record) => encodeRecord({ ...change(record), crc: undefined }))
        .join(''),
    );
  const withOtherDigits = (record) => ({
    ...record,
    counters: { ...record.counters, 'lns.calls': record.counters['lns.calls'] ^ 1 },
    trace: record.trace.map(([seconds, work, cost]) => [seconds, work ^ 1, cost]),
  });

  it.each([
    ['more runs', (own) => run(own, { seeds: 3 })],
    ['fewer runs', (own) => run(own, { seeds: 1 })],
    ['another label', (own) => run(own, { rows: [{ label: 'other' }] })],
    ['other numbers at the same places of the journal', (own) => rewriteJournal(own, withOtherDigits)],
    ['a damaged record', (own) => own.write(own.journals()[0], own.read(own.journals()[0]).replace('"at"', '"ta"'))],
    [
      'an edit',
      (own) => FILES.forEach((file) => own.write(`out/${file}`, own.read(`out/${file}`).replace(',1,', ',7,'))),
    ],
    ['a removal', (own) => FILES.forEach((file) => rmSync(own.path(`out/${file}`)))],
    [
      'a return to their earlier content',
      async (own) => {
        const earlier = contents(own, 'out');
        await run(own, { seeds: 3 });
        FILES.forEach((file, f) => own.write(`out/${file}`, earlier[f]));
      },
    ],
  ])('are those of a fresh report after %s', async (_, change) => {
    const own = workspace();
    await run(own);
    await own.call('report', 'out');
    await change(own);
    await own.call('report', 'out');
    for (const part of ['manifest.json', 'instances', 'journal']) {
      cpSync(own.path(`out/${part}`), own.path(`fresh/${part}`), { recursive: true });
    }
    await own.call('report', 'fresh');
    expect(contents(own, 'out')).toEqual(contents(own, 'fresh'));
  });
});

it('prints what it writes, in each format', async () => {
  expect(printed.stdout).toBe(space.read('out/tables.txt'));
  cpSync(space.path('out'), space.path('copy'), { recursive: true });
  for (const [format, file] of [
    ['markdown', 'tables.md'],
    ['latex', 'tables.tex'],
  ]) {
    expect((await space.call('report', 'copy', '--format', format)).stdout).toBe(space.read(`copy/${file}`));
  }
});

it.each([
  [{ rows: [{ label: '+reverse' }] }, '+reverse'],
  [{ rows: [{ label: 'a' }, { label: '-O3', parameters: { failLimit: 1 } }] }, '-O3'],
  [{ tables: [{ name: '=x' }] }, '=x'],
  [{ name: '@a' }, '@a'],
])('refuses a name that a spreadsheet would evaluate: %j', async (keys, name) => {
  space.write('formula.json', { instances: 'data', workLimit: 10, ...keys });
  expect((await space.exits(2).call('run', 'formula.json', '--dry-run')).stderr).toContain(`as in "with ${name}"`);
});

it('keeps rank tests and counters behind --details in a pipe too', async () => {
  const { stdout } = await space.call('report', 'out');
  for (const text of ['Friedman', 'pairwise tests', 'calls accepted']) {
    expect([stdout.includes(text), printed.stdout.includes(text)]).toEqual([false, true]);
  }
});

it('keeps names text in Markdown', () => {
  expect(space.read('out/tables.md')).toContain('| \\[a\\](b) \\| \\*c\\* \\_d\\_ \\`e\\` |');
  expect(space.read('out/tables.md')).not.toContain('<');
});

it.skipIf(!tool('pdflatex'))('writes LaTeX that compiles', () => {
  const { status, stdout } = spawnSync(
    'pdflatex',
    ['-interaction=nonstopmode', '-halt-on-error', '-no-shell-escape', 'report.tex'],
    { cwd: space.path('out'), encoding: 'utf8' },
  );
  expect(status, stdout).toBe(0);
  expect(stdout).not.toMatch(/Overfull|too large/);
  expect(space.read('out/tables.tex')).toContain("Gagn\\'{e} {[}U+8ECA{]}");
});

it('recuts the columns without a new run', async () => {
  const before = space.records().length;
  expect((await space.call('report', 'out', '--times', '10,240')).stdout).toMatch(/^configuration +10 +240 +seed$/m);
  expect(new Set(space.csv('out/solved-by-time.csv').map(({ budget }) => budget))).toEqual(new Set(['10', '240']));
  expect((await space.exits(2).call('report', 'out', '--times', '241')).stderr).toContain('past the limit');
  expect(space.records()).toHaveLength(before);
});
