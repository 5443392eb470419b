import { spawn, spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { ProcessTree } from '../../system/process-tree.js';
import { packageFile } from '../../system/package.js';
import { inTurn, ENDLESS, LINUX, POSIX, tool, until, workspace } from '../../testing/workspace.js';

const posix = it.skipIf(!POSIX);
const RUN = ['run', 'sweep.json', '--out', 'out'];
/** Its ids start at 5, and the program sees them from 0. */
const INSTANCE = '3 1 2\n1\n2\n5 2 1\n6 1 0\n';
/** Starts a child in its group and one in a group of its own, ignores SIGTERM, and never ends. */
const STUBBORN =
  'trap "" TERM; sleep 999 & a=$!; set -m; sleep 999 & echo $$ $a $! > pids.tmp; mv pids.tmp pids; echo solution 0 - 0 1; wait';

function withProgram(script, config = {}, args = [], keys = {}) {
  const space = workspace({
    'i.txt': INSTANCE,
    'sweep.json': {
      instances: 'i.txt',
      seeds: 1,
      timeLimit: 100,
      solver: 'mine',
      solvers: { mine: { command: ['./mine', ...args], ...keys } },
      ...config,
    },
  });
  space.write('mine', `#!/bin/bash\n${script}\n`, 0o755);
  return space;
}

const allEnded = (space) =>
  until(() =>
    space
      .read('pids')
      .trim()
      .split(' ')
      .every((pid) => /^\s*(Z|$)/.test(spawnSync('ps', ['-o', 'stat=', '-p', pid], { encoding: 'utf8' }).stdout)),
  );

posix('times and checks each sequence, and stores the best with the ids of the file', async () => {
  const space = withProgram(
    'echo solution count unknown; echo solution 0 - 0 1; echo solution 0 - - 0 1; printf "solution 0 1 0 -"',
  );
  await space.call(...RUN);
  const [{ status, line, trace, id }] = space.records();
  expect([status, line, trace.map(([, , stalls]) => stalls)]).toEqual(['solved', '5 6 5', [1, 0]]);
  expect(space.read(`out/logs/${id}.log`)).toContain('count unknown');
  await space.call('replay', 'out', id);
});

posix('fills placeholders, and passes nothing through a shell', async () => {
  const nasty = '$(touch hacked); `x` "y"';
  const space = withProgram(
    'cat "$1" "$2" > given; shift 2; printf "%s\\n" "$@" > args',
    { grid: { mode: [nasty], depth: ['007'] } },
    ['{instance}', '{instanceDzn}', '{seed}', '-t={timeLimit}', '{timeLimitMs}', '{mode}', '{depth}', '{{seed}}'],
  );
  await space.call(...RUN);
  expect(space.read('args').split('\n')).toEqual(['1', '-t=100', '100000', nasty, '007', '{seed}', '']);
  expect(space.read('given')).toMatch(/^3 1 2\n1\n2\n0 2 1\n1 1 0\nn_cars = 3;/);
  expect(existsSync(space.path('hacked'))).toBe(false);
  expect(space.csv('out/runs.csv')).toMatchObject([{ mode: nasty, status: 'limit', stalls: '' }]);
});

posix.each([
  ['echo solution 1 0 0; sleep 999', 'option 1 (1/2) is overloaded in the window of slots 2 to 3'],
  ['echo solution 0 1', 'class 0 appears 1 times'],
  ['echo solution 0 x 0', 'unreadable solution'],
  ['echo solution 0 - 0 1; exit 3', 'exit code 3'],
  ['echo Solution: 0 x 0', '"Solution: 0 x 0"'],
  ['echo solution abc', '"solution abc"'],
  ['echo solution 0 - 0 1; exit 20', 'give it "exitCodes: [20]"'],
  ['kill -SEGV $$', 'killed by SIGSEGV'],
])('makes an error of %s', async (script, message) => {
  const space = withProgram(script);
  await space.exits(1).call(...RUN);
  expect(space.csv('out/runs.csv')).toMatchObject([
    { status: 'error', stalls: '', error: expect.stringContaining(message) },
  ]);
});

posix('ends all its processes at the limit', async () => {
  const space = withProgram(STUBBORN, { timeLimit: 5 });
  await space.call(...RUN);
  expect(space.records()).toMatchObject([{ status: 'limit', line: '5 - 5 6' }]);
  await allEnded(space);
});

posix('does not count a solution that comes after the limit', async () => {
  const space = withProgram('sleep 0.3; echo solution 0 1 0', { timeLimit: 0.2 });
  await space.call(...RUN);
  expect(space.records()).toMatchObject([{ status: 'limit' }]);
});

posix.each(['SIGINT', 'SIGKILL'])('ends all its processes when the harness gets %s', async (signal) => {
  const space = withProgram(STUBBORN);
  const { child, ended } = space.exits(signal === 'SIGINT' ? 130 : signal).start(...RUN);
  await until(() => existsSync(space.path('pids')));
  child.kill(signal);
  await Promise.all([ended, allEnded(space)]);
  expect(space.records()).toEqual([]);
});

posix('caps the log, and still reads a solution after a flood', async () => {
  const space = withProgram('head -c 40000000 /dev/zero; yes noise | head -n 100000 >&2; echo; echo solution 0 1 0');
  await space.call(...RUN);
  expect(space.records()[0].status).toBe('solved');
  expect(statSync(space.path(`out/logs/${readdirSync(space.path('out/logs'))[0]}`)).size).toBeLessThan(70_000);
});

posix.each([
  ['model.txt', {}],
  ['--model={model}', { grid: { model: ['model.txt'] } }],
])('reuses no run of a program or %s that was rebuilt', async (argument, config) => {
  const space = withProgram('echo solution 0 1 0', config, [argument]);
  space.write('model.txt', 'one');
  await space.call(...RUN);
  const planned = async () => (await space.call(...RUN, '--dry-run')).stdout;
  expect(await planned()).toContain('0 to make');
  space.write('model.txt', 'two');
  expect(await planned()).toContain('1 to make');
  space.write('model.txt', 'one');
  space.write('mine', '#!/bin/sh\n');
  expect(await planned()).toContain('1 to make');
});

it.skipIf(!tool('minizinc'))('runs the MiniZinc example', async () => {
  const example = readFileSync(packageFile('configs/examples/minizinc.yaml'), 'utf8');
  // With these few cars, no solver needs its whole limit.
  const space = workspace({
    'example.yaml': example.replace(
      'cars: 40, options: 5, configurations: 12',
      'cars: 8, options: 3, configurations: 4',
    ),
    'stalls.mzn': readFileSync(packageFile('configs/examples/stalls.mzn')),
  });
  await space.call('run', 'example.yaml', '--out', 'out');
  const lines = space.csv('out/runs.csv').filter(({ solver, stalls }) => solver === 'gecode' && stalls !== '');
  expect(lines).toHaveLength(4);
});

it.skipIf(!tool('cadical'))(
  'runs the CaDiCaL example, which finds a sequence exactly where one has no stalls',
  async () => {
    const solvers = {
      cadical: { command: [process.execPath, packageFile('configs/examples/cadical.js'), '{instance}', '{seed}'] },
    };
    const instances = [
      { generate: { cars: 40, options: 5, configurations: 12, count: 3, feasible: true } },
      'endless.txt',
    ];
    const space = workspace({
      'endless.txt': ENDLESS,
      'sweep.json': { instances, seeds: 1, timeLimit: 60, solver: 'cadical', solvers },
    });
    await space.call(...RUN);
    expect(space.csv('out/runs.csv').map(({ stalls }) => stalls)).toEqual(['0', '0', '0', '']);
  },
);

posix('goes on while one configuration fails at once and the others take their time', async () => {
  const space = withProgram(
    '[ "$1" = bad ] && exit 1; sleep 1; echo solution 0 1 0',
    { seeds: 14, grid: { mode: ['good', 'bad'] } },
    ['{mode}'],
  );
  expect((await space.exits(1).call(...RUN, '--threads', '12')).stderr).not.toMatch(/Stopped early|MaxListeners/);
  expect(space.csv('out/runs.csv')).toHaveLength(28);
});

posix('tries every error again, also behind many that fail for good', async () => {
  const space = withProgram('[ -e fixed ] && [ "$1" -gt 8 ] && echo solution 0 1 0', { seeds: 10 }, ['{seed}']);
  const run = () => space.exits(1).call(...RUN, '--threads', '1');
  await run();
  await run();
  space.write('fixed', '');
  await run();
  expect(space.csv('out/runs.csv').filter(({ status }) => status === 'solved')).toHaveLength(2);
});

posix.each([
  'Solution: 0 1 0',
  'solution [0, 1, 0]',
  'SOLUTION = (0,1,0)',
  "solution: ['0', '1', '0', None]",
  '\\033[32msolution 0 1 0\\033[0m',
])('reads %s', async (text) => {
  const space = withProgram(`printf "${text}\\n"`);
  await space.call(...RUN);
  expect(space.records()).toMatchObject([{ status: 'solved' }]);
});

posix.each([
  ['sleep 999', 0.1, 'printed nothing before it was stopped, and may need to flush'],
  ['echo solution 0 1 0 >&2', 100, 'to standard error'],
  ['echo Solution not found', 100, '"Solution not found", which starts like a solution'],
  ['echo Solution found; echo solution 0 1 0', 100, '"Solution found", which starts like a solution'],
])('warns of %s', async (script, timeLimit, warning) => {
  expect((await withProgram(script, { timeLimit }).call(...RUN)).stdout).toContain(warning);
});

posix('shows errors in the row and in its share, until their exit codes are declared', async () => {
  const script = '[ $1 = 1 ] && echo solution 0 1 0 && exit 10; printf "solution 0 - 0 1"; exit 30';
  for (const [keys, errors, name] of [
    [{}, '3', /^mine \(3 errors\) +1\/4 +25%/m],
    [{ exitCodes: [10, 30] }, '0', /^mine +1\/4 +25%/m],
  ]) {
    const space = withProgram(script, { seeds: 4 }, ['{seed}'], keys);
    expect((await space.exits(errors === '0' ? 0 : 1).call(...RUN)).stdout).toMatch(name);
    expect(space.csv('out/statistics.csv')).toMatchObject([
      { runs: '4', share: '0.25', errors, mean_stalls: errors === '0' ? '0.75' : '' },
    ]);
    expect(space.csv('out/solved-by-time.csv').at(-1)).toMatchObject({ solved: '0', errors });
  }
});

posix('sets the environment, which is part of the revision', async () => {
  const revisions = await inTurn(['1', '2'], async (value) => {
    const space = withProgram('echo "$A $B $HOME" > seen', {}, [], { env: { A: value, B: '{seed}' } });
    await space.call(...RUN);
    expect(space.read('seen')).toBe(`${value} 1 ${space.env.HOME}\n`);
    return space.records()[0].revision;
  });
  expect(revisions[0]).not.toBe(revisions[1]);
});

posix.each(['lib', 'lib/**/*.py', '.'])('covers the files of %s, and says so', async (files) => {
  const space = withProgram('mkdir -p lib/__pycache__; echo $$ > lib/__pycache__/a.pyc; echo solution 0 1 0', {}, [], {
    files: [files],
  });
  space.write('lib/deep/a.py', 'one');
  expect((await space.call(...RUN)).stderr).toMatch(/The revision of mine covers mine, .*lib\/deep\/a\.py/);
  expect((await space.call(...RUN, '--dry-run')).stdout).toContain('0 to make');
  space.write('lib/deep/a.py', 'two');
  expect((await space.call(...RUN, '--dry-run')).stdout).toContain('1 to make');
});

describe.skipIf(!LINUX)('CPU time', () => {
  const SPIN = `"${process.execPath}" -e "while (process.cpuUsage().user + process.cpuUsage().system < 6e5);"`;

  it.each([
    `${SPIN}; ${SPIN}`,
    `(${SPIN} && ${SPIN} && touch done && sleep 999 &); until [ -e done ]; do sleep 0.1; done; sleep 1`,
  ])('includes the children of %#', (script) => {
    const space = withProgram(script);
    space.cli(...RUN);
    expect(space.records()[0].cpuSeconds).toBeGreaterThan(1.1);
    expect(space.records()[0].cpuSeconds).toBeLessThan(2);
  });

  it('flags a program that is kept from running', () => {
    const space = withProgram('kill -STOP $$', { timeLimit: 3 });
    space.cli(...RUN);
    expect(space.records()[0].disturbed).toBeDefined();
  });
});

posix('ends a whole tree without /proc, as on macOS', async () => {
  const space = withProgram(STUBBORN);
  const tree = new ProcessTree(
    spawn(space.path('mine'), { cwd: space.folder, detached: true, stdio: 'ignore' }).pid,
    'no mark',
    false,
  );
  await until(() => existsSync(space.path('pids')));
  tree.terminate();
  tree.kill();
  await expect(allEnded(space)).resolves.toBe(true);
});
