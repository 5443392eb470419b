// Seven cars that all need the option: 12 stalls, 5 overloaded windows, and 10 cars too many.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { optimaFolder } from '../../scripts/optima-folder.js';
import { COMMON_OBJECTIVES } from '../../solver/problem/objective.js';
import { hasShared, SHARED } from '../../solver/testing/instances.js';
import { openResults } from '../api/results.js';
import { SETS } from '../instances/catalogue.js';
import { INSTANCE_IDS } from '../instances/checksums.js';
import { packageFile } from '../system/package.js';
import { workspace } from '../testing/workspace.js';

const FULL = '7 1 1\n1\n3\n0 7 1\n';
const OWN = { stalls: '12', windows: '5', excess: '10' };
const MIXED = {
  instances: 'full.txt',
  seeds: 2,
  workLimit: 50,
  solver: 'fast',
  grid: { objective: ['stalls', 'windows', 'excess'] },
};

async function swept(config, files = {}, status = 0) {
  const space = workspace({ 'full.txt': FULL, 'sweep.json': config, ...files });
  return { ...space, printed: await space.exits(status).call('run', 'sweep.json', '--out', 'out') };
}

it('runs each objective to its own bound, records the other costs, and replays', async () => {
  const space = await swept({ ...MIXED, bounds: true });
  const runs = space.csv('out/runs.csv');
  expect(runs).toHaveLength(6);
  for (const run of runs) {
    expect(run).toMatchObject({ ...OWN, status: 'optimal', cost: OWN[run.objective], lower_bound: OWN[run.objective] });
  }
  expect(
    space
      .csv('out/traces.csv')
      .slice(0, 3)
      .map(({ stalls, objective, cost }) => [stalls, objective, cost].join()),
  ).toEqual(['12,stalls,12', ',windows,5', ',excess,10']);
  expect((await space.call('replay', 'out', runs[2].run)).stdout).toMatch(/is identical.\nexcess 10\n/);
  expect([...(await openResults(space.path('out'))).runs][1]).toMatchObject({
    objective: 'windows',
    cost: 5,
    stalls: 12,
  });
});

it('compares configurations with different objectives only under a named one', async () => {
  const space = await swept(MIXED);
  const figures = () =>
    space
      .csv('out/statistics.csv')
      .map((row) => [row.compared_by, row.mean_cost, row.cost_difference, row.effect].join());
  expect(figures()).toEqual([',12,,', ',5,,0', ',10,,0']);
  expect(space.printed.stdout).toContain('only their time to cost 0 is compared');
  await space.call('report', 'out', '--objective', 'excess');
  expect(figures()).toEqual(['excess,10,,', 'excess,10,0,0', 'excess,10,0,0']);
});

it('does not compare the costs of folders with different objectives', async () => {
  const space = await swept({ ...MIXED, grid: {} });
  await space.call('run', 'sweep.json', '--out', 'other', '--objective', 'windows');
  await space.call('compare', 'out', 'other', '--out', 'both');
  expect(space.csv('both/statistics.csv')[1]).toMatchObject({
    row: 'fast (other)',
    compared_by: '',
    effect: '0',
  });
});

it('names a run under stalls as it does without the key, and takes the objective from a row or an exclusion', async () => {
  const space = await swept({ ...MIXED, grid: {} });
  space.write('sweep.json', {
    ...MIXED,
    objective: 'excess',
    grid: {},
    rows: [{ objective: 'stalls' }, {}, { objective: 'windows' }],
    exclude: { objective: 'windows' },
  });
  expect((await space.call('run', 'sweep.json', '--out', 'out')).stderr).toContain('4 runs: 2 stored, 2 to make');
  expect(space.csv('out/statistics.csv').map(({ objective, result }) => `${objective} ${result}`)).toEqual([
    'stalls unclear',
    'excess reference',
  ]);
});

const LINES = { stalls: '0 - - 0 - - 0 - - 0 - - 0 - - 0 - - 0', excess: '0 0 0 0 0 0 0' };
const PROGRAM = `console.log('solution', ${JSON.stringify(LINES)}[process.argv[2]] ?? '${LINES.stalls}')`;
const withProgram = (more) => ({
  instances: 'full.txt',
  seeds: 1,
  solver: 'mine',
  solvers: { mine: { command: [process.execPath, 'mine.js', '{objective}'] } },
  ...more,
});

it('tells a module and a program the objective, and checks their sequences under it', async () => {
  const module = `export default { search: ({ objective, report }) => report(objective === 'excess' ? Array(7).fill(0) : [0, null]) }`;
  const config = withProgram({ grid: { solver: ['mine', 'module'], objective: ['excess', 'windows'] } });
  config.solvers.module = { module: 'module.js' };
  const runs = (await swept(config, { 'mine.js': PROGRAM, 'module.js': module }, 1)).csv('out/runs.csv');
  expect(runs.map(({ cost, stalls, error }) => [cost, stalls, error.includes('slot 2 is a stall')].join())).toEqual([
    '10,12,false',
    ',,true',
    '10,12,false',
    ',,true',
  ]);
});

it('tunes under an objective, and over several', async () => {
  const config = { instances: 'data', workLimit: 20, seeds: 2, objective: 'windows', grid: { failLimit: [1, 5, 80] } };
  const space = workspace({ 'one.json': config, 'all.json': { ...config, grid: { objective: ['stalls', 'excess'] } } });
  for (const [name, objectives] of [
    ['one', ['windows']],
    ['all', ['excess', 'stalls']],
  ]) {
    await space.call('tune', `${name}.json`, '--out', name, '--max-runs', '60');
    expect(space.csv(`${name}/runs.csv`).map(({ objective }) => objective)).toEqual(expect.arrayContaining(objectives));
  }
  await space.call('run', 'one/best.yaml', '--out', 'best');
  expect(space.csv('best/runs.csv')[0].objective).toBe('windows');
});

it.skipIf(!hasShared)("answers the paper's open questions", async () => {
  const space = workspace();
  await space.call('instances', 'import', join(SHARED, 'instances'));
  // Proving the bounds again would take minutes.
  for (const objective of COMMON_OBJECTIVES) {
    for (const name of [...SETS['csplib-hard'], ...SETS.gagne]) {
      const { certificate } = JSON.parse(readFileSync(packageFile(`${optimaFolder(objective)}/${name}.json`), 'utf8'));
      space.write(`out/bounds/${INSTANCE_IDS[name]}${objective === 'stalls' ? '' : `.${objective}`}.json`, certificate);
    }
  }
  const words = 'reproduce future --out out --work-limit 20 --seeds 1 --max-runs 2200'.split(' ');
  const { stdout } = await space.call(...words);
  expect(stdout).toMatch(/The paper's open questions[^]*The value heuristics[^]*\ndsu +.* fewer rounds/);
  expect(stdout).not.toContain("The paper's claims");
});
