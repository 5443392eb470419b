import { cpSync, existsSync, renameSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, it } from 'vitest';
import { lockFolder } from '../../store/lock.js';
import { packageFile } from '../../system/package.js';
import { moduleTaking, plainInstances, until, withoutLoadWarning, workspace } from '../../testing/workspace.js';

const CONFIG = {
  instances: 'many',
  seeds: 3,
  workLimit: 50_000,
  solver: 'mine',
  solvers: { mine: { module: 'mine.mjs' } },
};
const WIDE = '1 to 10000';
const BOWL = moduleTaking(
  { a: 2000, b: 5000, c: 1 },
  '50 * Math.exp(12 * (p.a / 1e4 - 0.7) ** 2 + 3 * (p.b / 1e4 - 0.3) ** 2)',
);
const fresh = (config, module = BOWL, count = 30) =>
  workspace({ ...plainInstances(count), 'mine.mjs': module, 'space.json': { ...CONFIG, ...config } });
// Each thread loads the module anew, so there is one unless the flags say otherwise.
const tune = async (space, out, runs, ...flags) =>
  JSON.parse(
    (
      await space.call(
        'tune',
        'space.json',
        '--out',
        out,
        '--max-runs',
        String(runs),
        '--json',
        '--threads',
        '1',
        ...flags,
      )
    ).stdout,
  );

describe('on a space of 10^12 configurations', () => {
  const space = fresh({ grid: { a: WIDE, b: WIDE, c: WIDE } });
  let result;
  beforeAll(async () => void (result = await tune(space, 'out', 800, '--plots')));

  it('finds the optimum within its runs, and validates it on held-out instances', () => {
    expect(Math.abs(result.parameters.a - 7000)).toBeLessThan(1500);
    expect(result).toMatchObject({ result: 'better', heldBack: true, ratio: expect.toSatisfy((ratio) => ratio < 0.2) });
    expect(space.records().length).toBeLessThanOrEqual(800);
    const held = new Set(space.csv('out/per-instance.csv').map(({ instance }) => instance));
    expect([held.size, space.csv('out/runs.csv').filter(({ instance }) => held.has(instance)).length]).toEqual([
      10, 60,
    ]);
    expect(space.csv('out/importance.csv')[0].parameter).toBe('a');
    expect(withoutLoadWarning(space.read('out/tables.txt'))).toMatch(
      /^Tuning\n\nAgainst the defaults, on 10 held-out instances, the winner needs [\d.]+× fewer steps/,
    );
    expect(space.read('out/report.html')).toContain('Runs of the race');
  });

  it('stores a capped run under its own limit', async () => {
    const cut = space
      .csv('out/runs.csv')
      .filter(({ status, work_limit }) => status === 'limit' && work_limit !== '50000');
    expect(cut.length).toBeGreaterThan(10);
    for (const run of cut) expect(run.work).toBe(run.work_limit);
    await space.call('replay', 'out', cut[0].run);
  });

  it('writes the winner as a config file that runs', async () => {
    await space.call('run', 'out/best.yaml', '--out', 'best', '--seeds', '1');
    expect(space.csv('best/runs.csv')).toMatchObject(
      Array(30).fill({ a: String(result.parameters.a), b: String(result.parameters.b), work_limit: '50000' }),
    );
  });

  it('writes an ablation that shows which change made the gain', async () => {
    await space.call('run', result.ablation, '--out', 'ablation', '--seeds', '2', '--threads', '1');
    const results = Object.fromEntries(space.csv('ablation/statistics.csv').map(({ row, result }) => [row, result]));
    expect(results).toEqual({
      defaults: 'worse',
      winner: 'reference',
      'winner with a=2000': 'worse',
      'winner with b=5000': expect.not.stringMatching('worse'),
      ...(result.parameters.c !== 1 && { 'winner with c=1': expect.not.stringMatching('worse') }),
    });
  });

  it('ends the same on more threads, after a kill, and when it goes on from a smaller budget', async () => {
    const { child, ended } = space
      .exits('SIGKILL')
      .start('tune', 'space.json', '--out', 'again', '--max-runs', '300', '--threads', '3');
    await until(() => space.records('again').length > 50);
    child.kill('SIGKILL');
    await ended;
    await tune(space, 'again', 300, '--threads', '4');
    expect((await tune(space, 'again', 800, '--threads', '3')).parameters).toEqual(result.parameters);
    expect(space.read('again/race.csv')).toBe(space.read('out/race.csv'));
    expect(new Set(space.records('again').map(({ id }) => id)).size).toBe(space.records('again').length);
    expect(space.records('again').length).toBeLessThanOrEqual(800);
  });

  it('leads its page with the scores, and gives each configuration its own', () => {
    const page = space.read('out/report.html');
    const places = ['plots/race.svg', 'plots/score-a.svg', 'Which parameters matter'].map((text) => page.indexOf(text));
    expect(places[0]).toBeGreaterThan(0);
    expect(places).toEqual(places.toSorted((a, b) => a - b));
    const winner = space.csv('out/race.csv').find(({ state }) => state === 'winner');
    const [low, score, high] = [winner.score_low, winner.score, winner.score_high].map(Number);
    // The least mean work is 50.
    expect(score).toBeGreaterThan(Math.max(low, 30));
    expect(score).toBeLessThan(Math.min(high, 80));
    expect(winner.score_unit).toBe('work');
  });

  it("gives a methods paragraph that cites the race's methods before those of the validation", () => {
    const page = space.read('out/report.html');
    expect(page).toMatch(
      /tuned by racing.* on 20 training instances.*Thompson sampling.*Adaptive capping.*held-out instances.*sign-flip/,
    );
    expect(page).toMatch(/<li>W\. R\. Thompson \(1933\)/);
    expect(page).not.toContain('Schmee');
  });

  it('reports the recorded winner, and does not decide the race again', async () => {
    cpSync(space.path('out'), space.path('edited'), { recursive: true });
    const manifest = JSON.parse(space.read('edited/manifest.json'));
    manifest.race.rounds.findLast(({ incumbent }) => incumbent !== undefined).incumbent = 3;
    space.write('edited/manifest.json', manifest);
    await space.call('report', 'edited');
    const { a, b } = manifest.race.configurations[3].parameters;
    expect(space.read('edited/best.yaml')).toContain(`a: ${a}\n  b: ${b}\n`);
    expect(a).not.toBe(result.parameters.a);
  });
});

it('says where the defaults win, and where there are too few instances', async () => {
  const space = fresh({ grid: { a: [7000, 1, 500] } }, BOWL.replace('2000', '7000'), 4);
  const { stdout } = await space.call('tune', 'space.json', '--out', 'out');
  expect(stdout).toMatch(/The defaults are kept[^]*Holding some out takes at least 9[^]*All others are eliminated/);
  expect(space.records().length).toBeLessThan(200);
});

it.each([
  ['significantly', 12, 'worse'],
  ['on too few instances for significance', 3, 'unclear'],
])('hands out the defaults where the best of the race is behind them %s', async (_, instances, result) => {
  const space = fresh({ grid: { a: [50, 100] } }, moduleTaking({ a: 1 }, '10 * p.a'), instances);
  expect(await tune(space, 'out', 100)).toMatchObject({
    parameters: { a: 1 },
    result: null,
    ratio: null,
    rejected: { parameters: { a: 50 }, result, ratio: expect.toSatisfy((ratio) => ratio > 10) },
    headline: expect.stringMatching(/^The defaults win, since/),
  });
  expect(space.read('out/best.yaml')).toMatch(/^parameters:\n {2}a: 1$/m);
  expect(space.csv('out/race.csv').map(({ state }) => state)).not.toContain('winner');
  expect(space.read('out/tables.txt')).not.toContain('winner');
});

it('names no winner while the race is running, nor says that the defaults won before they had a rival', async () => {
  const space = fresh({ grid: { a: WIDE } }, BOWL, 12);
  expect((await tune(space, 'out', 11)).headline).toContain('has only run the defaults');
  const unlock = await lockFolder(space.path('out'), 'a tuning');
  const { stdout } = await space.call('report', 'out').finally(unlock);
  expect(stdout).toContain('The race is still running');
  expect(stdout).not.toMatch(/won|The winner|same command/);
});

it('takes configurations that differ only in inactive parameters for one, and skips excluded and impossible ones', async () => {
  const grid = { methods: ['lns', 'lns+block'], maxBlockSize: [2, 5, 10, 20] };
  const space = workspace({
    'space.json': { instances: 'data', workLimit: 100, grid, exclude: [{ maxBlockSize: 20 }] },
  });
  await tune(space, 'out', 100);
  expect(
    space
      .csv('out/race.csv')
      .map(({ row }) => row)
      .sort(),
  ).toEqual(['methods=lns', 'methods=lns+block, maxBlockSize=10', 'methods=lns+block, maxBlockSize=5']);
});

it('tunes for stalls, and never picks a configuration that fails', async () => {
  const module = `export default { parameters: { a: 1 }, search({ instance, parameters: { a }, random, report }) {
    if (a > 16) throw new Error('too large');
    report([...Array(1 + 2 * Math.abs(a - 14) + Math.floor(2 * random())).fill(null), ...Array.from({ length: instance.cars }, (_, i) => i % 2)]);
  } };`;
  expect(await tune(fresh({ grid: { a: '1 to 20' } }, module), 'out', 400)).toMatchObject({
    parameters: { a: 14 },
    result: 'better',
  });
});

it('gives up on a solver that always fails', async () => {
  const space = fresh(
    { grid: { a: WIDE } },
    "export default { parameters: { a: 1 }, search() { throw new Error('broken'); } };",
  );
  expect((await space.exits(1).call('tune', 'space.json', '--out', 'out', '--budget', '1h')).stdout).toContain(
    'every run ended in an error',
  );
});

it('tunes an outside program, also over the files that it reads', async () => {
  const space = workspace({
    'i.txt': '2 1 2\n1\n2\n0 1 1\n1 1 0\n',
    'solve.cjs': "console.log('solution', '- '.repeat(require(process.argv[2]) + Number(process.argv[3])), '0 1')",
    'poor.json': '5',
    'good.json': '1',
    'space.json': {
      instances: 'i.txt',
      seeds: 2,
      timeLimit: 60,
      solver: 'mine',
      solvers: { mine: { command: [process.execPath, 'solve.cjs', '{model}', '{extra}'] } },
      grid: { model: ['./poor.json', './good.json'], extra: [3, 0] },
    },
  });
  expect((await tune(space, 'out', 80)).parameters).toEqual({ model: './good.json', extra: 0 });
  await space.call('run', 'out/best.yaml', '--out', 'best');
  expect(space.csv('best/runs.csv')).toMatchObject(Array(2).fill({ stalls: '1' }));
});

it('says that the defaults fail, and calls a winner that does not better', async () => {
  const module = moduleTaking({ a: 9 }, '10 * p.a').replace(
    'const line',
    "if (p.a === 9) throw new Error('too deep'); const line",
  );
  expect(await tune(fresh({ grid: { a: [1, 9] } }, module, 12), 'out', 100)).toMatchObject({
    result: 'better',
    headline: expect.stringMatching(/^The defaults fail in (\d+) of \1 runs\. .*: better\.$/),
  });
});

it('names no winner where no run gave a sequence', async () => {
  const space = fresh({ grid: { a: [1, 2] } }, 'export default { parameters: { a: 1 }, search() {} };', 12);
  expect((await space.exits(1).call('tune', 'space.json', '--out', 'out', '--max-runs', '40')).stdout).toContain(
    'no run gave a sequence within 50k steps. Raise the work limit.',
  );
  expect(existsSync(space.path('out/best.yaml'))).toBe(false);
});

it.each([
  ['one configuration', 'p.a === 1'],
  ['every configuration', 'true'],
])('tries failed runs again after an outage of %s, and keeps the other runs in the race', async (_, condition) => {
  const outage = `if (process.env.OUTAGE && ${condition}) throw new Error('offline'); const line`;
  const space = fresh(
    { grid: { a: [1, 4, 8, 16] } },
    moduleTaking({ a: 16 }, '100 * p.a').replace('const line', outage),
    12,
  );
  space.env.OUTAGE = 'yes';
  expect((await tune(space.exits(condition === 'true' ? 1 : 0), 'out', 120)).parameters).not.toEqual({ a: 1 });
  const raced = space
    .csv('out/runs.csv')
    .filter(({ status, config }) => status !== 'error' && config.includes('cut at'));
  delete space.env.OUTAGE;
  expect((await tune(space, 'out', 400)).parameters).toEqual({ a: 1 });
  expect(space.csv('out/runs.csv').map(({ run }) => run)).toEqual(expect.arrayContaining(raced.map(({ run }) => run)));
  const race = space.read('out/race.csv');
  await space.call('report', 'out');
  expect(space.read('out/race.csv')).toBe(race);
});

it('keeps its budget and its files when the project is renamed, or a sweep uses its folder', async () => {
  const config = { ...CONFIG, instances: '../many', solvers: { mine: { module: 'mine.mjs' } }, grid: { a: WIDE } };
  const space = workspace({ ...plainInstances(12), 'old/mine.mjs': BOWL, 'old/space.json': config });
  const tuneIn = (project) =>
    space.call('tune', `${project}/space.json`, '--out', `${project}/out`, '--max-runs', '60');
  await tuneIn('old');
  const files = (project) =>
    ['best.yaml', 'race.csv', 'importance.csv'].map((name) => space.read(`${project}/out/${name}`));
  const before = files('old');
  renameSync(space.path('old'), space.path('new'));
  await space.call('report', 'new/out');
  expect(files('new')).toEqual(before);
  const swept = await space.call('run', 'new/out/best.yaml', '--out', 'new/out', '--seeds', '9,');
  const [, copy] = /Its reports are copied to (\S+),/.exec(swept.stderr);
  expect([files('new'), space.read(`${copy}/tables.txt`)]).toEqual([before, expect.stringContaining('The winner is')]);
  expect([(await tuneIn('new')).stderr, files('new')]).toEqual([expect.stringContaining('Made 0 runs'), before]);
});

it('searches logarithmic and conditional parameters, and says where the winner is at an edge', async () => {
  const work = "20 * Math.exp(Math.log10(p.heat / 0.02) ** 2 + (p.schedule === 'cool' ? 4 * (1 - p.cooling) : 2))";
  const space = fresh(
    {
      grid: { heat: { from: 0.001, to: 10, scale: 'log' }, schedule: ['constant', 'cool'], cooling: '0.1 to 0.9' },
      when: { cooling: { schedule: 'cool' } },
    },
    moduleTaking({ heat: 0.5, schedule: 'constant', cooling: 0.5 }, work),
  );
  const { parameters, atEdge } = await tune(space, 'out', 800);
  expect(Math.abs(Math.log10(parameters.heat / 0.02))).toBeLessThan(0.5);
  expect([parameters.schedule, atEdge]).toEqual(['cool', ['cooling']]);
  expect(space.read('out/tables.txt')).toMatch(/edge of its range in cooling=0\.\d+ \(upper end 0\.9\)/);
  const raced = space.csv('out/race.csv');
  expect(Object.keys(raced[0]).slice(-4)).toEqual(['score_unit', 'heat', 'schedule', 'cooling']);
  expect(raced[0]).toMatchObject({ heat: '0.5', schedule: 'constant', cooling: '' });
  expect(raced.find(({ state }) => state === 'winner').cooling).toBe(String(parameters.cooling));
  const constant = space.csv('out/runs.csv').filter(({ schedule }) => schedule === 'constant');
  expect(new Set(constant.map(({ cooling }) => cooling))).toEqual(new Set(['']));
  expect((await space.exits(2).call('run', 'space.json')).stderr).toContain('needs "steps" for a logarithmic range');
});

it('notices a solver that ignores its seed, and does not repeat its runs', async () => {
  const space = fresh(
    { grid: { a: '1 to 6' } },
    moduleTaking({ a: 6 }, '100 + p.a').replace('p, seed, ', 'p, seed: _, ').replace('[p, seed,', '[p,'),
    12,
  );
  expect((await tune(space, 'out', 900)).ignoresSeed).toBe(true);
  const runs = space.csv('out/runs.csv').map(({ a, instance }) => `${a} ${instance}`);
  expect(runs.length - new Set(runs).size).toBeLessThanOrEqual(8);
  expect(space.read('out/tables.txt')).toContain('The solver ignores its seed');
});

it('tunes and compares from a script', async () => {
  const {
    compare,
    runExperiment,
    tune: tuneByApi,
  } = await import(pathToFileURL(packageFile('dist/harness/index.js')).href);
  const space = fresh({ grid: { a: [2000, 7000] } }, BOWL, 12);
  const result = await tuneByApi(space.path('space.json'), { out: space.path('out'), maxRuns: 200, plots: false });
  expect(result).toMatchObject(await tune(space, space.path('out'), 200));
  expect(result).toMatchObject({ parameters: { a: 7000 }, result: 'better' });
  const sweepOf = (a) => ({ ...CONFIG, folder: space.path('.'), rows: [{ label: 'mine', parameters: { a } }] });
  for (const a of [7000, 2000]) await runExperiment(sweepOf(a), { out: space.path(`a${a}`), plots: false });
  const compared = await compare([space.path('a7000'), space.path('a2000')], {
    out: space.path('change'),
    plots: false,
  });
  expect(compared).toMatchObject({ passed: false, statistics: [{ result: 'reference' }, { result: 'worse' }] });
  expect(space.csv('change/statistics.csv')).toHaveLength(2);
});
