// A reviewer gets a sweep's folder, and nothing else.
import { cpSync, existsSync, rmSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { beforeAll, expect, it } from 'vitest';
import { moduleTaking, plainInstances, workspace } from '../testing/workspace.js';

const author = workspace({
  ...plainInstances(3),
  'mine.js': `process.getBuiltinModule('fs').writeFileSync(process.env.HOME + '-started', '');\n${moduleTaking({ size: 1 }, '20')}`,
  's.json': {
    instances: 'many',
    seeds: 2,
    workLimit: 240,
    solvers: { mine: { module: 'mine.js' } },
    grid: { solver: ['paper', 'mine'] },
  },
  'prog/prog.cjs': 'console.log("solution 0 1");',
  'p.json': {
    instances: 'many/0.txt',
    seeds: 1,
    timeLimit: 20,
    solver: 'prog',
    solvers: { prog: { command: [process.execPath, 'prog/prog.cjs', '{instance}'] } },
  },
});
const reviewer = workspace();
let messages;
beforeAll(async () => {
  await author.call('run', 's.json', '--out', 'out');
  const runProgram = async () => (await author.call('run', 'p.json', '--out', 'out-prog')).stderr;
  messages = [await runProgram(), await runProgram()];
  cpSync(author.path('out'), reviewer.path('theirs'), { recursive: true });
  cpSync(author.path('out-prog'), reviewer.path('their-prog'), { recursive: true });
  rmSync(author.folder, { recursive: true });
});

it('gives advice when it is news', () => {
  expect(messages[0]).toContain('revision of prog covers');
  expect(messages[1]).not.toContain('revision of prog covers');
});

it.each([
  [['run', 'theirs', '--out', 'new'], /mine: the module .*mine\.js/],
  [['replay', 'theirs', '--all'], /mine: the module .*mine\.js/],
  [['run', 'their-prog', '--out', 'new'], /prog: the command .* prog\/prog\.cjs/],
  [['replay', 'their-prog', '--all'], /prog: the command .* prog\/prog\.cjs/],
])('%j shows the code, and starts none without a yes', async (words, shown) => {
  const { stderr } = await reviewer.exits(2).call(...words);
  expect(stderr).toMatch(shown);
  expect(stderr).toContain('--yes');
  expect(['home-started', 'new'].filter((name) => existsSync(reviewer.path(name)))).toEqual([]);
});

it('makes the sweep again, with the same names and figures', async () => {
  await reviewer.call('run', 'theirs', '--out', 'new', '--yes');
  expect(reviewer.figures('new')).toEqual(reviewer.figures('theirs'));
  expect(existsSync(reviewer.path('home-started'))).toBe(true);
});

it('names a program that it cannot replay, and runs one that is at hand', async () => {
  expect((await reviewer.call('replay', 'their-prog', '--all', '--yes')).stdout).toMatch(/Not replayed: 1 run, since /);
  reviewer.write('prog/prog.cjs', 'console.log("solution 0 1");');
  expect((await reviewer.call('replay', 'their-prog', '--all', '--yes')).stdout).toContain('1 identical');
});

it('replays every run, and fails on one that was changed', async () => {
  const replay = (status) => reviewer.exits(status).call('replay', 'theirs', '--all', '--yes');
  expect((await replay(0)).stdout).toBe('Replayed 12 runs: 12 identical, 0 different.\n');

  const records = reviewer.records('theirs');
  const flattered = records.find(({ solver, trace }) => solver === 'mine' && trace.at(-1)[1] > 2);
  flattered.trace.at(-1)[1]--;
  const lines = records.map((record) => {
    const body = JSON.stringify({ ...record, crc: undefined }).slice(0, -1);
    return `${body},"crc":${JSON.stringify(crc32(body).toString(16).padStart(8, '0'))}}\n`;
  });
  reviewer.journals('theirs').forEach((file, i) => reviewer.write(file, i === 0 ? lines.join('') : ''));
  expect((await replay(1)).stdout).toContain(`${flattered.id} differs`);
});
