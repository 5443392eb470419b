import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { hasShared, SHARED } from '../../solver/testing/instances.js';
import { packageFile } from '../system/package.js';
import { POSIX, until, workspace } from '../testing/workspace.js';

const RUN = ['run', 'sweep.json', '--out', 'out'];
const withModule = (source, config = {}, files = {}) =>
  workspace({
    'i.txt': '3 1 2\n1\n2\n5 2 1\n6 1 0\n',
    'mine.ts': source,
    'sweep.json': {
      instances: 'i.txt',
      seeds: 1,
      workLimit: 50,
      solver: 'mine',
      solvers: { mine: { module: './mine.ts' } },
      ...config,
    },
    ...files,
  });

it('gives a module its grid in the types of its defaults, counts its work, and replays it after an edit', async () => {
  const space = withModule(
    `import { worse } from './lib/lines.js';
enum Id { Big = 5, Small }
let chattered = 0;
export default { parameters: { rate: 0.5, eager: false, name: 'a' }, search(run: any): void {
  if (!chattered++) console.log('chatter');
  if (typeof run.parameters.rate !== 'number' || run.parameters.name !== '1-2') throw new Error('wrong types');
  run.report(worse);
  for (let i = 1; run.step(); i++) if (run.parameters.eager === true && i === run.parameters.rate * 100) run.report([Id.Big, Id.Small, Id.Big]);
} };`,
    { grid: { rate: '0.1 to 0.2 by 0.1', eager: ['yes', 'no'], name: ['1-2'] } },
    { 'lib/lines.ts': 'export const worse: (number | null)[] = [5, null, 5, 6];' },
  );
  const { stdout, stderr } = await space.call(...RUN);
  expect(stderr).toContain(`The revision of mine covers ${join('lib', 'lines.ts')}, mine.ts.`);
  expect(stdout).not.toContain('chatter');
  const runs = space.csv('out/runs.csv');
  expect(runs.map(({ rate, status, work }) => [rate, status, work].join())).toEqual([
    '0.1,solved,10',
    '0.1,limit,50',
    '0.2,solved,20',
    '0.2,limit,50',
  ]);
  space.write('mine.ts', `\ufeff${space.read('mine.ts').replaceAll('\n', '\r\n')}`);
  expect((await space.call(...RUN, '--dry-run')).stdout).toContain('0 to make');
  space.write('lib/lines.ts', 'export const worse = [5, null, null, 5, 6];');
  expect((await space.call(...RUN, '--dry-run')).stdout).toContain('4 to make');
  await space.call('merge', 'out', '--out', 'merged');
  for (const { run } of runs.slice(0, 2)) {
    expect((await space.call('replay', 'merged', run)).stdout).toContain('is identical');
  }
});

it('fails only the run that throws, reports a wrong sequence, loops or exits, and names the place', async () => {
  const space = withModule(
    `export default { async search({ seed, instance, report, step }) {
  if (seed === 2) throw new Error('a bug');
  if (seed === 3) try { report([5, 5, 6]); } catch {}
  while (seed === 4) step();
  if (seed === 5) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
  if (seed === 6) process.exit(3);
  if (seed === 7) instance.classes.reverse();
  report([5, 6, 5]);
} };`,
    { seeds: 8, workLimit: undefined, timeLimit: 0.5 },
  );
  await space.exits(1).call(...RUN);
  expect(space.csv('out/runs.csv').map(({ error }) => error)).toEqual([
    '',
    ...[
      /mine\.ts:2: a bug$/,
      /mine\.ts:3: it reported a wrong sequence: option 1/,
      /mine\.ts:4: the search went on/,
      /^mine hung/,
      /exited with code: 3/,
      /mine\.ts:7: /,
    ].map((pattern) => expect.stringMatching(pattern)),
    '',
  ]);
});

it('charges what a run leaves pending to that run, and refuses a huge sequence at once', async () => {
  const space = withModule(
    `import { setTimeout as sleep } from 'node:timers/promises';
export default { async search({ seed, report }) {
  if (seed === 1) setTimeout(() => { throw new Error('late'); }, 20);
  if (seed === 2) void Promise.reject(new Error('rejected'));
  if (seed === 3) setInterval(() => process.exit(3), 700);
  if (seed === 4) void sleep(700).then(() => process.exit(4));
  if (seed === 5) await sleep(900);
  if (seed === 6) report({ length: 4e9 });
  report([5, 6, 5]);
} };`,
    { seeds: 6 },
  );
  await space.exits(1).call(...RUN, '--threads', '1');
  expect(space.csv('out/runs.csv').map(({ error }) => error.replace(/.*: /, ''))).toEqual([
    'late',
    'rejected',
    '',
    '',
    '',
    'it reported a sequence of 4000000000 slots for 3 cars',
  ]);
});

it('shows the last words of a module that hangs, and outlives a reader that goes away', async () => {
  const space = withModule(
    "export default { search({ seed }) { for (let i = 0; i < 3000; i++) console.log('line', i); while (seed === 2); } };",
  );
  const { child, ended } = space.start(...RUN, '--hang-timeout', '5');
  child.stderr.destroy();
  await ended;
  expect(space.records()[0].status).toBe('limit');
  expect(space.exits(1).cli(...RUN, '--seeds', '2', '--hang-timeout', '2').stderr).toContain('line 2999');
});

it.each([
  ['\nconst a: = 1;', 'mine.ts:2: '],
  ["\n\nimport './absent.js';", 'mine.ts:3: Could not resolve'],
  ["\nthrow new Error('early');", 'mine.ts:2: early'],
  ['export const search = () => {};', 'the default export must be'],
  ['export default { parameters: { list: [] }, search() {} };', 'the default of list must be'],
  ['export default { parameters: { depth: 1 }, search() {} };', 'expected a number, like the default 1'],
])('refuses %j before any run', async (source, message) => {
  expect(
    (
      await withModule(source, { grid: { depth: ['deep'] } })
        .exits(2)
        .call(...RUN)
    ).stderr,
  ).toContain(message);
});

it('stops at a proved bound, and finds packages and files beside it', async () => {
  const space = withModule(
    `import { readFileSync } from 'node:fs';
import gap from 'gap';
export default { search(run) { run.report([JSON.parse(readFileSync(new URL('id.json', import.meta.url), 'utf8')), gap, run.parameters.id]); while (run.step()); } };`,
    { bounds: true, workLimit: 1e12, parameters: { id: 7 } },
    { 'i.txt': '2 1 1\n1\n2\n7 2 1\n', 'id.json': '7', 'node_modules/gap/index.js': 'module.exports = null;' },
  );
  await space.call(...RUN);
  expect(space.csv('out/runs.csv')).toMatchObject([{ status: 'optimal', work: '0', error: '' }]);
});

it('warms a module up once per process, outside its timed runs', async () => {
  const space = withModule(
    'let calls = 0; export default { search(run) { calls++; for (let i = 0; i < calls; i++) run.step(); } };',
    { seeds: 2, workLimit: 1e9 },
  );
  await space.call(...RUN, '--threads', '1');
  const [first, second] = space.records().map(({ work }) => work);
  expect(first).toBeGreaterThan(1);
  expect(second).toBe(first + 1);
});

it.skipIf(!POSIX)('ends the searches of solve at Ctrl-C, with the best sequence of any', async () => {
  const space = withModule(`import fs from 'node:fs';
export default { search({ seed, report, step, count }) {
  report(seed === 2 ? [5, null, 5, 6] : [5, null, null, 5, 6]);
  fs.writeFileSync('began' + seed, '');
  while (step());
  count('ended');
} };`);
  const flags = ['--solver', './mine.ts', '--threads', '2', '--time-limit', '10m', '--json'];
  const { child, ended } = space.exits(130).start('solve', 'i.txt', ...flags);
  await until(() => existsSync(space.path('began1')) && existsSync(space.path('began2')));
  child.kill('SIGINT');
  expect(JSON.parse((await ended).stdout)).toMatchObject({ cost: 1, seed: 2, counters: { ended: 1 } });
});

it('ends solve at a proved bound, and past the time limit if the module never steps', async () => {
  const space = withModule(
    'export default { search({ seed, report, step }) { report([7, null, 7]); while (seed === 2 || step()); } };',
    {},
    { 'i.txt': '2 1 1\n1\n2\n7 2 1\n' },
  );
  const solve = ['solve', 'i.txt', '--solver', './mine.ts'];
  expect((await space.call(...solve, '--bound', '--time-limit', '10m')).stdout).toContain('stalls 1 (optimal)');
  expect((await space.exits(1).call(...solve, '--seed', '2', '--time-limit', '0.1')).stderr).toContain('hung');
});

it.skipIf(!hasShared)("ships an example of under 60 lines that solves CSPLib's easy instances", async () => {
  const space = workspace();
  await space.call('instances', 'import', join(SHARED, 'instances/csplib'));
  space.write('sweep.json', {
    instances: 'csplib-easy',
    seeds: 1,
    workLimit: 2e7,
    solver: 'swaps',
    solvers: { swaps: { module: packageFile('configs/examples/swaps.ts') } },
  });
  await space.call(...RUN);
  expect(space.csv('out/statistics.csv')).toMatchObject([{ solved: '70' }]);
  expect(readFileSync(packageFile('configs/examples/swaps.ts'), 'utf8').split('\n').length).toBeLessThan(60);
});

/** Writes the files of a page of the manual, and returns the outputs of its commands, after `shorten`. */
async function follow(page, shorten = (text) => text) {
  const space = workspace();
  rmSync(space.path('data'), { recursive: true });
  const blocks = [...shorten(readFileSync(packageFile(page), 'utf8')).matchAll(/^```(\w+)\n([^]*?)^```/gm)];
  const outputs = [];
  for (const [, language, text] of blocks) {
    if (language === 'sh') {
      for (const line of text.trim().split('\n')) {
        outputs.push(await space.call(...line.replace(/ +#.*/, '').split(' ').slice(1)));
      }
    } else if (language !== 'text') space.write(/^\W+(\S+)/.exec(text)[1], text);
  }
  return outputs;
}

it("runs the tutorial's files and commands", async () => {
  const outputs = await follow('docs/tutorial.md');
  expect(outputs).toHaveLength(3);
  expect(outputs[1].stdout).toMatch(/mine, greed=\d+\)? (is|has) /);
});

it('runs the guide to adding a method, on one instance', async () => {
  const outputs = await follow('docs/add-a-method.md', (text) =>
    text.replace('--count 12', '--count 1').replace('0.5s', '0.02s'),
  );
  expect(outputs[1].stdout).toMatch(/^stalls \d+/);
  expect(outputs[2].stdout).toMatch(/^methods=lns\+mirror +mirror +\S+ +\d+% +100% /m);
});
