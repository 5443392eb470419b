import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { SOLVERS } from '../../solver/registry.js';
import { unknownName } from '../../solver/spelling.js';
import { hasShared, SHARED } from '../../solver/testing/instances.js';
import * as api from '../index.js';
import { packageFile } from '../system/package.js';
import { CLI, ENDLESS, POSIX, workspace } from '../testing/workspace.js';

const space = workspace({
  'endless.txt': ENDLESS,
  'ids.txt': '2 1 1\n1\n2\n7 2 1\n',
  'cut.txt': '5 1 2\n1\n2\n0 3 1\n',
  'two.txt': `# Problem p/1\n${ENDLESS}# Problem q\n1 1 1\n1\n2\n0 1 1\n`,
});
const json = async (...args) => JSON.parse((await space.call(...args, '--json')).stdout);

it("solves with the file's ids, and null for a stall", async () => {
  expect(await json('solve', 'ids.txt', '--solver', 'paper', '--work-limit', '3')).toMatchObject({
    stalls: 1,
    sequence: [7, null, 7],
    seconds: expect.any(Number),
    status: 'limit',
  });
});

it('solves with fast and the bound by default, and draws the sequence', async () => {
  expect(await json('solve', 'endless.txt', '--time-limit', '1000')).toMatchObject({
    solver: 'fast',
    status: 'optimal',
    stalls: 8,
    lowerBound: 8,
    gap: 0,
  });
  expect((await space.call('solve', 'ids.txt', '--draw', '--svg', 'sequence.svg')).stdout).toMatch(
    /^stalls 1 \(optimal\)\n[^]*option 1 \(1\/2\) █\|█/,
  );
  expect(space.read('sequence.svg')).toMatch(/^<svg /);
  expect((await space.call('solve', 'data/a.txt', '--start', 'random', '--work-limit', '1')).stdout).toMatch(
    /^stalls \d+ \(lower bound \d+, gap \d+\)/,
  );
});

it('takes the solver from its parameters', async () => {
  expect(
    await json(
      'solve',
      'endless.txt',
      '--no-lns-walking',
      '--shift-walking',
      '--methods',
      'LNS+Shift',
      '--work-limit',
      '5',
    ),
  ).toMatchObject({ solver: 'paper', work: 5 });
});

it('verifies sequences and certificates', async () => {
  space.write('sequence.json', await json('solve', 'endless.txt'));
  expect((await json('bound', 'endless.txt', '--certificate', 'proof.json')).lowerBound).toBe(8);
  expect((await space.call('verify', 'endless.txt', 'sequence.json', 'proof.json')).stdout).toContain(
    'the sequence is optimal',
  );
  space.write('proof.json', { ...JSON.parse(space.read('proof.json')), lowerBound: 9 });
  expect((await space.exits(1).call('verify', 'endless.txt', 'proof.json')).stdout).toBe(
    'invalid certificate: it claims 9 stalls, but proves 8\n',
  );
  expect((await space.exits(1).call('verify', 'ids.txt', '--sequence', '7 7')).stdout).toContain(
    'window of slots 1 to 2',
  );
  const piped = spawnSync(process.execPath, [CLI, 'verify', space.path('ids.txt')], {
    input: 'stalls 1\nsolution 7 - 7\n',
    encoding: 'utf8',
  });
  expect(piped.stdout).toBe('valid sequence: 1 stall\n');
});

it('gives the gap between the best sequence and the best bound, and checks stated stalls', async () => {
  await space.call('bound', 'ids.txt', '--certificate', 'one.json');
  space.write('worse.json', { sequence: [7, null, null, null, null, 7] });
  expect((await space.call('verify', 'ids.txt', 'one.json', 'worse.json', '--sequence', '7 - - - 7')).stdout).toMatch(
    /\ngap 2\n$/,
  );
  space.write('boast.json', { stalls: 0, sequence: [7, null, 7] });
  expect((await space.exits(1).call('verify', 'ids.txt', 'one.json', 'boast.json')).stdout).toBe(
    'valid certificate: at least 1 stall\ninvalid sequence: it states 0 stalls, but has 1\n',
  );
});

it('generates a file per instance, and with --feasible only those without stalls', async () => {
  await space.call(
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

it('converts there and back, and splits a file', async () => {
  await space.call('convert', 'two.txt#p/1', '--out', 'p.dzn');
  expect([space.read('p.dzn').slice(0, 11), (await space.call('convert', 'p.dzn')).stdout]).toEqual([
    'n_cars = 9;',
    ENDLESS,
  ]);
  await space.call('convert', 'two.txt', '--out', 'split');
  expect(readdirSync(space.path('split'))).toEqual(['p-1.txt', 'q.txt']);
});

it.each([
  [['solve', '4-72'], 'carseq instances fetch csplib-hard'],
  [['convert', 'gagne#pb_300_*'], 'carseq instances fetch gagne'],
  [['solve', 'gagne#pb_301_01'], 'did you mean "pb_300_01"'],
  [['status', 'x', '--objective', 'excess'], 'unknown flag "--objective". See --help.'],
  [['solve', 'ids.txt', '--objective', 'stall'], 'did you mean "stalls"'],
  [['init', 'ids.txt'], 'already there'],
  [['slove', 'x'], 'Did you mean solve'],
  [['solve', '4-27'], 'did you mean "4-72"'],
  [['instances', 'list', 'gagen#pb*'], 'did you mean "gagne#pb*"'],
  [['instances', 'lst'], 'did you mean "list"'],
  [['report'], 'an argument is missing: carseq report <folder>'],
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
])('exits with 2 and one line for %j', async (args, message) => {
  const { stdout, stderr } = await space.exits(2).call(...args);
  expect([stdout, stderr.trim().split('\n')]).toEqual(['', [expect.stringContaining(message)]]);
});

it('has examples in the help of every command', async () => {
  const commands = [...(await space.call('--help')).stdout.matchAll(/^ {2}carseq (\w+)/gm)].map((match) => match[1]);
  expect(commands).toHaveLength(17);
  for (const command of commands) {
    expect((await space.call(command, '--help')).stdout).toMatch(new RegExp(`Examples:\n +carseq ${command}`));
  }
});

it('shows the help where no command is named, and after "help"', async () => {
  expect((await space.call()).stdout).toBe((await space.call('--help')).stdout);
  expect((await space.call('help', 'run')).stdout).toMatch(/^carseq run <config>/);
});

it('suggests a name only where it is close', () => {
  const keys = ['title', 'timeLimit', 'seeds', 'instances'];
  const suggested = (name) => /did you mean "(\w+)"/.exec(unknownName('key', name, keys))?.[1];
  expect(['exclude', 'rows', 'timelimt', 'seed', 'tilte', 'instance'].map(suggested)).toEqual([
    undefined,
    undefined,
    'timeLimit',
    'seeds',
    'title',
    'instances',
  ]);
});

it('writes a starter config that runs', async () => {
  await space.call('init');
  expect((await space.call('run', 'sweep.yaml', '--dry-run')).stdout).toContain('144 to make');
});

it.skipIf(!POSIX)('completes commands and flags in bash, and leaves files to the shell', () => {
  space.write('bin/carseq', `#!/bin/sh\nexec "${process.execPath}" "${CLI}" "$@"\n`, 0o755);
  const complete = (...words) => {
    const script = `eval "$(carseq completion bash)"; COMP_WORDS=(carseq "$@"); COMP_CWORD=$#; _carseq; echo "\${COMPREPLY[*]}"`;
    const env = { ...space.env, PATH: `${space.path('bin')}:${process.env.PATH}` };
    return spawnSync('bash', ['-c', script, 'bash', ...words], { env, encoding: 'utf8' }).stdout.trim();
  };
  expect([
    complete('rep'),
    complete('report', '--wh'),
    complete('help', 'tu'),
    complete('instances', 'f'),
    complete('solve', ''),
  ]).toEqual(['report reproduce replay', '--where', 'tune', 'fetch', '']);
});

it.skipIf(!hasShared)('finds a public instance by its name, unless a file has that name', async () => {
  const own = workspace({ 'names.yaml': 'instances: [4-72, "csplib-hard#*-9*"]\nseeds: 1\nworkLimit: 1' });
  await own.call('instances', 'import', join(SHARED, 'instances/csplib'));
  expect(JSON.parse((await own.call('solve', '4-72', '--json')).stdout).sequence).toHaveLength(100);
  await own.call('run', 'names.yaml', '--out', 'out');
  expect(own.csv('out/runs.csv').map(({ instance, set }) => `${set} ${instance}`)).toEqual(
    ['4-72', '10-93', '21-90', '36-92'].map((name) => `csplib-hard ${name}`),
  );
  own.write('4-72', ENDLESS);
  expect((await own.call('convert', '4-72')).stdout).toBe(ENDLESS);
  expect((await own.call('instances', 'list', '4-72')).stdout).toMatch(/^4-72 +9 /m);
});

it('solves, bounds and verifies under violations', async () => {
  const found = await json('solve', 'endless.txt', '--objective', 'excess');
  expect(found).toMatchObject({ objective: 'excess', cost: 8, lowerBound: 8, status: 'optimal', stalls: 8 });
  expect(found.sequence).not.toContain(null);
  space.write('order.json', found);
  await space.call('bound', 'endless.txt', '--objective', 'excess', '--certificate', 'excess.json');
  expect((await space.call('verify', 'endless.txt', 'order.json', 'excess.json')).stdout).toBe(
    'valid sequence: 8 excess cars\nvalid certificate: at least 8 excess cars\nthe sequence is optimal\n',
  );
  space.write('other.json', await json('solve', 'endless.txt', '--objective', 'windows'));
  expect((await space.call('verify', 'endless.txt', 'other.json', 'excess.json')).stdout).toContain(
    'the gap is unknown',
  );
  expect(
    (await space.exits(1).call('verify', 'endless.txt', 'excess.json', '--objective', 'windows')).stdout,
  ).toContain('not on windows');
  expect((await space.call('verify', 'ids.txt', '--sequence', '7 7', '--objective', 'windows')).stdout).toBe(
    'valid sequence: 1 overloaded window\n',
  );
  expect(space.exits(1).pipe('windows 0\nsolution 7 7\n', 'verify', 'ids.txt').stdout).toContain(
    'it states 0 overloaded windows, but has 1',
  );
  expect((await space.call('solve', 'ids.txt', '--objective', 'windows', '--draw')).stdout).toMatch(
    /^windows 1 \(optimal\)[^]*\(1\/2\) XX/,
  );
});

it('has every parameter in the manual', () => {
  const manual = readFileSync(packageFile('docs/solvers.md'), 'utf8');
  for (const name of [...SOLVERS.values()].flatMap(({ parameters }) => Object.keys(parameters))) {
    expect(manual).toContain(`\`${name}\``);
  }
});

it('runs a sweep through the API, and refuses an unknown option', async () => {
  await expect(api.runExperiment('a.yaml', { out: 'out', seed: 1 })).rejects.toThrow('"seeds"');
  const result = await api.runExperiment(
    { instances: space.path('data'), seeds: 2, workLimit: 24, columns: 2 },
    { out: space.path('api'), plots: false },
  );
  expect(readdirSync(space.path('api'))).not.toContain('plots');
  expect(result).toMatchObject({
    complete: true,
    runs: { total: 6, made: 6 },
    tables: [
      { unit: 'work', columns: [12, 24], rows: [{ label: 'paper', solved: [expect.any(Number), expect.any(Number)] }] },
    ],
  });
});
