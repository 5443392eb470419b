import { existsSync, readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { programRevision } from '../../config/program.js';
import { parseMemory } from '../../config/values.js';
import { INSTANCE } from '../../testing/modules.js';
import { LINUX, POSIX, until, workspace } from '../../testing/workspace.js';

const RUN = ['run', 'sweep.json', '--out', 'out'];

function withProgram(script, args = [], keys = {}) {
  const solvers = { mine: { command: ['./mine', ...args] } };
  const config = { instances: 'i.txt', seeds: 1, timeLimit: 100, solver: 'mine', solvers, ...keys };
  const space = workspace({ 'i.txt': INSTANCE, 'sweep.json': config });
  space.write('mine', `#!/bin/bash\n${script}\n`, 0o755);
  return space;
}

describe.skipIf(!POSIX)("a program's files", () => {
  it('are its own, and are kept only where the run fails', async () => {
    const space = withProgram(
      '[ -z "$(ls -A "$2")" ] && [ ! -e "$1.sol" ] || exit 9; touch "$1.sol" "$2/note"; echo "$1" >> paths; [ $3 != 2 ]',
      ['{instance}', '{scratch}', '{seed}'],
      { seeds: 3 },
    );
    for (const attempt of [1, 2]) {
      await space.exits(1).call(...RUN, '--threads', '2');
      const { run, error } = space.csv('out/runs.csv')[1];
      expect(error, `attempt ${attempt}`).toBe(
        `the program ended with exit code 1 (see logs/${run}.log and scratch/${run})`,
      );
      expect(readdirSync(space.path('out/scratch'))).toEqual([run]);
      expect(readdirSync(space.path(`out/scratch/${run}/scratch`))).toEqual(['note']);
    }
    expect(new Set(space.read('paths').trim().split('\n')).size).toBe(3);
  });

  it.each(['SIGTERM', 'SIGKILL'])('are removed when the harness gets %s', async (signal) => {
    const space = withProgram('touch "$1/note" started; sleep 999', ['{scratch}']);
    const { child, ended } = space.exits(signal === 'SIGTERM' ? 143 : signal).start(...RUN);
    await until(() => existsSync(space.path('started')));
    child.kill(signal);
    await ended;
    await expect.poll(() => readdirSync(space.path('out/scratch')), { timeout: 30_000 }).toEqual([]);
  });

  it.each([
    [[], { MODEL: '{model}' }, 'a.txt'],
    [[], { OPTIONS: '-v --model {model}.txt' }, 'a'],
    [['model={model}'], {}, 'a.txt'],
    [['--set=depth=3,model={model}.txt,x'], {}, 'a'],
    [['-m{model}'], {}, 'a.txt'],
    [['{model}'], {}, 'weights=a.txt'],
    [['-c', 'cat <{model}'], {}, 'a.txt'],
  ])('include one that a parameter names in %j or %j', (args, env, model) => {
    const space = withProgram('');
    const program = { command: ['./mine', 'log=run.log', ...args], env, files: [], folder: space.folder };
    const revisionWith = (name, content) => (space.write(name, content), programRevision(program, { model }));
    const first = revisionWith('a.txt', 'one');
    expect(revisionWith('run.log', 'written by the program')).toBe(first);
    expect(revisionWith('a.txt', 'other')).not.toBe(first);
  });
});

describe.skipIf(!LINUX)('on Linux', () => {
  const holding = (megabytes) =>
    `"${process.execPath}" -e "globalThis.b = Buffer.alloc(${megabytes} * 2 ** 20, 1); fs.writeFileSync('ready' + process.pid, ''); setInterval(() => {}, 1e3)"`;

  it('records the peak memory of a program and its children, and ends a run in which they pass the limit together', async () => {
    const script = `rm -f ready*; for i in $(seq $1); do setsid ${holding(120)} & pids="$pids $!"; done
      until [ $(ls ready* | wc -l) = $1 ]; do sleep 0.05; done; sleep 1.2; kill $pids; echo solution 0 1 0`;
    const space = withProgram(script, ['{seed}'], { seeds: 2, memoryLimit: '220M' });
    await space.exits(1).call(...RUN, '--threads', '1');
    const [one, two] = space.csv('out/runs.csv');
    expect(one.status).toBe('solved');
    expect(one.peak_memory / 2 ** 20).toBeGreaterThan(120);
    expect(two.error).toContain('mine used more memory than its memoryLimit of 220M');
    expect(space.read('out/tables.md')).toContain('peak memory (MiB)');
  });

  it('warns of a program that keeps several cores busy, and of no other', async () => {
    const script = 'for i in $(seq $1); do timeout 1 sh -c "while :; do :; done" & done; wait; echo solution 0 1 0';
    const space = withProgram(script, ['{seed}'], { seeds: [1, 4] });
    const { stdout } = await space.call(...RUN, '--threads', '1');
    expect(space.records().map(({ cores }) => cores)).toEqual([undefined, expect.any(Number)]);
    expect(stdout).toContain('In 1 run, mine used more than its share of one core');
  });
});

it.skipIf(!POSIX)('marks a sequence that came after the time limit wherever it counts', async () => {
  // It gives its better sequence only when it is told to stop.
  const late = '[ $1 = tardy ] && trap "echo solution 0 - 0 1; exit" TERM';
  const keys = { timeLimit: 0.5, kind: 'costs', grid: { mode: ['prompt', 'tardy'] } };
  const space = withProgram(
    `${late}; echo solution 0 - - 0 1; [ $1 = prompt ] || { sleep 999 & wait; }`,
    ['{mode}'],
    keys,
  );
  const { stdout } = await space.call(...RUN, '--threads', '1');
  expect(space.csv('out/runs.csv')[1]).toMatchObject({ status: 'limit', stalls: '1', late: 'late' });
  expect(stdout).toContain('mine gave its best sequence after the time limit');
  expect(stdout).toContain('mode=tardy (1 late)');
});

it.each([
  ['500M', 500 * 2 ** 20],
  ['1.5 GB', 1.5 * 2 ** 30],
  ['2048kib', 2 ** 21],
])('reads the memory limit %s', (text, bytes) => expect(parseMemory(text)).toBe(bytes));

it.each([500, '-1G', 'lots', '0M'])('refuses the memory limit %s', (text) => {
  expect(() => parseMemory(text)).toThrow('such as 500M');
});
