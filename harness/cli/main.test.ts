import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { SOLVERS } from '../../solver/registry.js';
import * as api from '../index.js';
import { packageFile } from '../system/package.js';
import { CLI, ENDLESS, workspace } from '../testing/workspace.js';

const space = workspace({
  'endless.txt': ENDLESS,
  'ids.txt': '2 1 1\n1\n2\n7 2 1\n',
  'cut.txt': '5 1 2\n1\n2\n0 3 1\n',
  'two.txt': `# Problem p/1\n${ENDLESS}# Problem q\n1 1 1\n1\n2\n0 1 1\n`,
});
const json = (...args) => JSON.parse(space.cli(...args, '--json').stdout);

it("solves with the file's ids, and null for a stall", () => {
  expect(json('solve', 'ids.txt', '--solver', 'paper', '--work-limit', '3')).toMatchObject({
    stalls: 1,
    sequence: [7, null, 7],
    seconds: expect.any(Number),
    status: 'limit',
  });
});

it('solves with fast and the bound by default, and draws the line', () => {
  expect(json('solve', 'endless.txt', '--time-limit', '1000')).toMatchObject({
    solver: 'fast',
    status: 'optimal',
    stalls: 8,
    lowerBound: 8,
    gap: 0,
  });
  expect(space.cli('solve', 'ids.txt', '--draw', '--svg', 'line.svg').stdout).toMatch(
    /^stalls 1 \(optimal\)\n[^]*option 1 \(1\/2\) █\|█/,
  );
  expect(space.read('line.svg')).toMatch(/^<svg /);
  expect(space.cli('solve', 'data/a.txt', '--start', 'random', '--work-limit', '1').stdout).toMatch(
    /^stalls \d+ \(lower bound \d+, gap \d+\)/,
  );
});

it('takes the solver from its parameters', () => {
  expect(
    json('solve', 'endless.txt', '--no-lns-walking', '--shift-walking', '--methods', 'LNS+Shift', '--work-limit', '5'),
  ).toMatchObject({ solver: 'paper', work: 5 });
});

it('verifies lines and certificates', () => {
  space.write('line.json', json('solve', 'endless.txt'));
  expect(json('bound', 'endless.txt', '--certificate', 'proof.json').lowerBound).toBe(8);
  expect(space.cli('verify', 'endless.txt', 'line.json', 'proof.json')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('the line is optimal'),
  });
  space.write('proof.json', { ...JSON.parse(space.read('proof.json')), lowerBound: 9 });
  expect(space.cli('verify', 'endless.txt', 'proof.json')).toMatchObject({
    status: 1,
    stdout: 'invalid certificate: it claims 9 stalls, but proves 8\n',
  });
  expect(space.cli('verify', 'ids.txt', '--line', '7 7')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('window of slots 1 to 2'),
  });
  const piped = spawnSync(process.execPath, [CLI, 'verify', space.path('ids.txt')], {
    input: 'stalls 1\nsolution 7 - 7\n',
    encoding: 'utf8',
  });
  expect(piped.stdout).toBe('valid line: 1 stall\n');
});

it('gives the gap between the best line and the best bound, and checks stated stalls', () => {
  space.cli('bound', 'ids.txt', '--certificate', 'one.json');
  space.write('worse.json', { sequence: [7, null, null, null, null, 7] });
  expect(space.cli('verify', 'ids.txt', 'one.json', 'worse.json', '--line', '7 - - - 7').stdout).toMatch(/\ngap 2\n$/);
  space.write('boast.json', { stalls: 0, sequence: [7, null, 7] });
  expect(space.cli('verify', 'ids.txt', 'one.json', 'boast.json')).toMatchObject({
    status: 1,
    stdout: 'valid certificate: at least 1 stall\ninvalid line: it states 0 stalls, but has 1\n',
  });
});

it('generates a file per instance, and with --feasible only those without stalls', () => {
  space.cli(
    'generate',
    '--cars',
    '40',
    '--options',
    '5',
    '--configurations',
    '12',
    '--count',
    '4',
    '--seed',
    '2',
    '--feasible',
    '--feasible-work',
    '9000',
    '--out',
    'made',
  );
  const instances = readdirSync(space.path('made')).map((file) => api.readInstance(space.path(`made/${file}`)));
  expect(instances.map((instance) => api.solve(instance, { workLimit: 9000 }).stalls)).toEqual([0, 0, 0, 0]);
  expect(instances).not.toEqual(api.generate({ cars: 40, options: 5, configurations: 12, count: 4, seed: 2 }));
});

it('converts there and back, and splits a file', () => {
  space.cli('convert', 'two.txt#p/1', '--out', 'p.dzn');
  expect([space.read('p.dzn').slice(0, 11), space.cli('convert', 'p.dzn').stdout]).toEqual(['n_cars = 9;', ENDLESS]);
  space.cli('convert', 'two.txt', '--out', 'split');
  expect(readdirSync(space.path('split'))).toEqual(['p-1.txt', 'q.txt']);
});

it.each([
  [[], 'name a command'],
  [['slove', 'x'], 'Did you mean solve'],
  [['solve', 'cut.txt'], 'cut.txt:4: the file ends before class row 2'],
  [['solve', 'absent.txt'], 'absent.txt: no such file'],
  [['solve', 'two.txt'], 'name one, as in "two.txt#p-1"'],
  [['solve', 'ids.txt', '--seed', 'x'], '--seed: expected a whole number'],
  [['solve', 'ids.txt', '--solver', 'fast', '--fail-limit', '3'], 'is a parameter of paper'],
  [['run', 'x.yaml', '--seed', '3'], 'unknown flag "--seed"; did you mean "--seeds"?'],
  [['convert', 'ids.txt', '--out', 'ids.txt'], 'would be overwritten'],
  [['generate', '--options', '3', '--configurations', '9', '--out', 'x'], 'at most 7'],
  [['report', 'data'], 'not the folder of a sweep'],
  [['run', 'x.yaml', '--shard', '0/3'], 'expected I/N'],
  [['run', 'x.yaml', '--no-out'], 'there is no --no-out'],
  [['run', 'x.yaml', '--out', 'a', '--no-out'], 'there is no --no-out'],
  [['run', 'x.yaml', '--slurm=maybe'], '--slurm: unknown value "maybe"'],
  [['solve', 'ids.txt', '--no-solver'], 'there is no --no-solver'],
  [['solve', 'ids.txt', '--file', 'a', '--file', 'b'], 'given twice'],
])('exits with 2 and one line for %j', (args, message) => {
  const { status, stdout, stderr } = space.cli(...args);
  expect([status, stdout, stderr.trim().split('\n')]).toEqual([2, '', [expect.stringContaining(message)]]);
});

it('has examples in the help of every command', () => {
  const commands = [...space.cli('--help').stdout.matchAll(/^ {2}carseq (\w+)/gm)].map((match) => match[1]);
  expect(commands).toHaveLength(15);
  for (const command of commands) {
    expect(space.cli(command, '--help').stdout).toMatch(new RegExp(`Examples:\n +carseq ${command}`));
  }
});

it('has every parameter in the manual', () => {
  const manual = readFileSync(packageFile('docs/solvers.md'), 'utf8');
  for (const name of [...SOLVERS.values()].flatMap(({ parameters }) => Object.keys(parameters))) {
    expect(manual).toContain(`\`${name}\``);
  }
});

it('keeps its released API', async () => {
  expect(Object.keys(api)).toEqual(
    expect.arrayContaining(
      'InputError check checkCertificate generate lowerBound parseInstances readInstance readInstances runExperiment solve toCsplib toMinizinc'.split(
        ' ',
      ),
    ),
  );
  const result = await api.runExperiment(
    { instances: space.path('data'), seeds: 2, workLimit: 24, columns: 2 },
    { out: space.path('api') },
  );
  expect(result).toMatchObject({
    complete: true,
    runs: { total: 6, made: 6 },
    tables: [
      { unit: 'work', columns: [12, 24], rows: [{ label: 'paper', solved: [expect.any(Number), expect.any(Number)] }] },
    ],
  });
});
