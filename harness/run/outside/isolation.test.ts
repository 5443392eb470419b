import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { programRevision } from '../../config/program.js';
import { parseMemory } from '../../config/values.js';
import { usableCores } from '../../system/cores.js';
import { processState } from '../../system/processes.js';
import { INSTANCE } from '../../testing/modules.js';
import { LINUX, POSIX, tool, until, workspace } from '../../testing/workspace.js';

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

  it.skipIf(!tool('taskset') || usableCores(true) < 2)(
    'gives a run one core, or its cores and then fewer runs at once',
    async () => {
      const script =
        'echo "$(nproc) $(ls busy* 2>/dev/null)" >> seen; touch busy$$; sleep 0.2; rm busy$$; echo solution 0 1 0';
      const seen = async (cores) => {
        const space = withProgram(script, [], { seeds: 2, solvers: { mine: { command: ['./mine'], cores } } });
        await space.call(...RUN);
        return [
          ...new Set(
            space
              .read('seen')
              .trim()
              .split('\n')
              .map((line) => line.trim()),
          ),
        ];
      };
      expect((await seen(1)).map((line) => line[0])).toEqual(
        expect.toSatisfy((all) => all.every((count) => count === '1')),
      );
      expect(await seen(usableCores(true))).toEqual([String(usableCores(true))]);
      const greedy = withProgram(script, [], { solvers: { mine: { command: ['./mine'], cores: 4000 } } });
      expect((await greedy.exits(2).call(...RUN)).stderr).toContain('mine asks for 4000 cores');
    },
  );

  it.skipIf(!tool('gcc'))(
    'sees the memory of a program whose main thread has ended, and its unflushed output',
    async () => {
      const space = withProgram('exec ./a.out $1', ['{seed}'], { seeds: 2, memoryLimit: '100M' });
      space.write(
        'a.c',
        `#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>
static void *work(void *seed) {
  usleep(100000);
  volatile char *p = malloc(150 << 20);
  for (long i = 0; *(char *)seed == '2' && i < 150L << 20; i += 4096) p[i] = 1;
  usleep(300000);
  puts("solution 0 1 0");
  return (void *)(long)sleep(999);
}
int main(int count, char **words) { pthread_t thread; pthread_create(&thread, 0, work, words[1]); pthread_exit(0); }`,
      );
      execFileSync('gcc', ['a.c', '-lpthread'], { cwd: space.folder });
      await space.exits(1).call(...RUN);
      expect(space.csv('out/runs.csv')).toMatchObject([
        { status: 'solved' },
        { error: expect.stringContaining('more memory') },
      ]);
    },
  );

  it('ends a descendant that has left the session and lost its parent, and counts its CPU time', async () => {
    const spin =
      'echo $$ > pid; while [ $(cut -d" " -f14 /proc/$$/stat) -lt 40 ]; do for i in $(seq 9999); do :; done; done; touch done; sleep 999';
    const space = withProgram(
      `rm -f done; (setsid bash -c '${spin}' >/dev/null 2>&1 &); until [ -e done ]; do sleep 0.1; done; echo solution 0 1 0`,
    );
    await space.call(...RUN);
    expect(space.records().at(-1).cpuSeconds).toBeGreaterThan(0.35);
    await expect.poll(() => processState(Number(space.read('pid')))?.zombie ?? true).toBe(true);
  });
});

it.skipIf(!POSIX)('counts the answer to SIGTERM if it comes within the grace, and no later one', async () => {
  const script =
    'trap "[ $1 = 0 ] || sleep $1; echo solution 0 - 0 1; exit" TERM; echo solution 0 - - 0 1; sleep 999 & wait';
  const space = withProgram(script, ['{delay}'], { timeLimit: 10, grid: { delay: [0, 0.15] } });
  await space.call(...RUN);
  expect(space.csv('out/runs.csv').map(({ stalls }) => stalls)).toEqual(['1', '2']);
});

it.skipIf(!POSIX).each([
  [['python3', 'src/main.py'], 'src/deep/helper.py', 'other/plot.py'],
  [['sh', '-c', 'python3 src/main.py < {instance}'], 'src/helper.py', 'src/notes.txt'],
  [['python3', '-m', 'src.main'], 'src/helper.py', '.venv/lib/site-packages/a.py'],
  [['./src/solve'], 'src/helper.py', 'src/helper.js'],
  [['./mine', '--model=src/main.py'], 'src/helper.py', 'src/node_modules/a.py'],
])('covers with %j the source %s, and not %s', (command, covered, other) => {
  const space = withProgram('');
  for (const name of ['src/main.py', covered, other]) space.write(name, '');
  for (const name of ['src/solve', 'bin/python3', 'bin/sh']) space.write(name, '#!/usr/bin/env python3\n', 0o755);
  const program = { command, env: { PATH: space.path('bin') }, files: [], folder: space.folder };
  const revisionWith = (name) => (space.write(name, 'edited'), programRevision({ ...program }, {}));
  const first = programRevision(program, {});
  expect([revisionWith(other) === first, revisionWith(covered) === first]).toEqual([true, false]);
});

it.each([
  ['500M', 500 * 2 ** 20],
  ['1.5 GB', 1.5 * 2 ** 30],
  ['2048kib', 2 ** 21],
])('reads the memory limit %s', (text, bytes) => expect(parseMemory(text)).toBe(bytes));

it.each([500, '-1G', 'lots', '0M'])('refuses the memory limit %s', (text) => {
  expect(() => parseMemory(text)).toThrow('such as 500M');
});
