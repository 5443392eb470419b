import { existsSync, readdirSync, statSync } from 'node:fs';
import { expect, it } from 'vitest';
import { packageFile } from '../../system/package.js';
import { processState } from '../../system/processes.js';
import { tool, until, workspace } from '../../testing/workspace.js';

const RUN = ['run', 'sweep.json', '--out', 'out'];
/** Its ids start at 5, and the program sees them from 0. */
const INSTANCE = '3 1 2\n1\n2\n5 2 1\n6 1 0\n';
/** Starts a child in its group and one in a group of its own, ignores SIGTERM, and never ends. */
const STUBBORN =
  'trap "" TERM; sleep 999 & a=$!; set -m; sleep 999 & echo $$ $a $! > pids.tmp; mv pids.tmp pids; echo solution 0 - 0 1; wait';

function withProgram(script, config = {}, args = []) {
  const space = workspace({
    'i.txt': INSTANCE,
    'sweep.json': {
      instances: 'i.txt',
      seeds: 1,
      timeLimit: 100,
      solver: 'mine',
      solvers: { mine: { command: ['./mine', ...args] } },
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
      .every((pid) => processState(Number(pid))?.zombie ?? true),
  );

it('times and checks each line, and stores the best with the ids of the file', () => {
  const space = withProgram(
    'echo solution count unknown; echo solution 0 - 0 1; echo solution 0 - - 0 1; printf "solution 0 1 0 -"',
  );
  expect(space.cli(...RUN).status).toBe(0);
  const [{ status, line, trace, id }] = space.records();
  expect([status, line, trace.map(([, , stalls]) => stalls)]).toEqual(['solved', '5 6 5', [1, 0]]);
  expect(space.read(`out/logs/${id}.log`)).toContain('count unknown');
  expect(space.cli('replay', 'out', id).status).toBe(0);
});

it('fills placeholders, and passes nothing through a shell', () => {
  const nasty = '$(touch hacked); `x` "y"';
  const space = withProgram(
    'cat "$1" "$2" > given; shift 2; printf "%s\\n" "$@" > args',
    { grid: { mode: [nasty], depth: ['007'] } },
    ['{instance}', '{instanceDzn}', '{seed}', '-t={timeLimit}', '{timeLimitMs}', '{mode}', '{depth}', '{{seed}}'],
  );
  space.cli(...RUN);
  expect(space.read('args').split('\n')).toEqual(['1', '-t=100', '100000', nasty, '007', '{seed}', '']);
  expect(space.read('given')).toMatch(/^3 1 2\n1\n2\n0 2 1\n1 1 0\nn_cars = 3;/);
  expect(existsSync(space.path('hacked'))).toBe(false);
  expect(space.csv('out/runs.csv')).toMatchObject([{ mode: nasty, status: 'limit', stalls: '' }]);
});

it.each([
  ['echo solution 1 0 0; sleep 999', 'option 1 (1/2) is overloaded in the window of slots 2 to 3'],
  ['echo solution 0 1', 'class 0 appears 1 times'],
  ['echo solution 0 x 0', 'unreadable solution'],
  ['echo solution 0 - 0 1; exit 3', 'exit code 3'],
  ['kill -SEGV $$', 'killed by SIGSEGV'],
])('makes an error of %s', (script, message) => {
  const space = withProgram(script);
  expect(space.cli(...RUN).status).toBe(1);
  expect(space.csv('out/runs.csv')).toMatchObject([
    { status: 'error', stalls: '', error: expect.stringContaining(message) },
  ]);
});

it('ends all its processes at the limit', async () => {
  const space = withProgram(STUBBORN, { timeLimit: 1 });
  space.cli(...RUN);
  expect(space.records()).toMatchObject([{ status: 'limit', line: '5 - 5 6' }]);
  await allEnded(space);
});

it('does not count a solution that comes after the limit', () => {
  const space = withProgram('sleep 0.3; echo solution 0 1 0', { timeLimit: 0.2 });
  space.cli(...RUN);
  expect(space.records()).toMatchObject([{ status: 'limit' }]);
});

it.each(['SIGINT', 'SIGKILL'])('ends all its processes when the harness gets %s', async (signal) => {
  const space = withProgram(STUBBORN);
  const { child, ended } = space.start(...RUN);
  await until(() => existsSync(space.path('pids')));
  child.kill(signal);
  await Promise.all([ended, allEnded(space)]);
  expect(space.records()).toEqual([]);
});

it('caps the log, and still hears a solution after a flood', () => {
  const space = withProgram('head -c 40000000 /dev/zero; yes noise | head -n 100000 >&2; echo; echo solution 0 1 0');
  space.cli(...RUN);
  expect(space.records()[0].status).toBe('solved');
  expect(statSync(space.path(`out/logs/${readdirSync(space.path('out/logs'))[0]}`)).size).toBeLessThan(70_000);
});

it.each([
  ['model.txt', {}],
  ['--model={model}', { grid: { model: ['model.txt'] } }],
])('reuses no run of a program or %s that was rebuilt', (argument, config) => {
  const space = withProgram('echo solution 0 1 0', config, [argument]);
  space.write('model.txt', 'one');
  space.cli(...RUN);
  const planned = () => space.cli(...RUN, '--dry-run').stdout;
  expect(planned()).toContain('0 to make');
  space.write('model.txt', 'two');
  expect(planned()).toContain('1 to make');
  space.write('model.txt', 'one');
  space.write('mine', '#!/bin/sh\n');
  expect(planned()).toContain('1 to make');
});

it.skipIf(!tool('minizinc'))('runs the MiniZinc example', () => {
  const space = workspace();
  expect(
    space.cli('run', packageFile('configs/examples/minizinc.yaml'), '--out', 'out', '--time-limit', '6').status,
  ).toBe(0);
  const lines = space.csv('out/runs.csv').filter(({ solver, stalls }) => solver === 'gecode' && stalls !== '');
  expect(lines).toHaveLength(4);
});

it('goes on while one row fails at once and the others take their time', () => {
  const space = withProgram(
    '[ "$1" = bad ] && exit 1; sleep 1; echo solution 0 1 0',
    { seeds: 14, grid: { mode: ['good', 'bad'] } },
    ['{mode}'],
  );
  expect(space.cli(...RUN, '--threads', '12').stderr).not.toMatch(/Stopped early|MaxListeners/);
  expect(space.records()).toHaveLength(28);
});

it('tries every error again, also behind many that fail for good', () => {
  const space = withProgram('[ -e fixed ] && [ "$1" -gt 8 ] && echo solution 0 1 0', { seeds: 10 }, ['{seed}']);
  for (const attempt of [1, 2]) expect(space.cli(...RUN, '--threads', '1').status, `attempt ${attempt}`).toBe(1);
  space.write('fixed', '');
  space.cli(...RUN, '--threads', '1');
  expect(space.csv('out/runs.csv').filter(({ status }) => status === 'solved')).toHaveLength(2);
});
