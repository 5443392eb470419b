import fs, { rmSync, symlinkSync, utimesSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { runExperiment } from '../api/experiment.js';
import { outcomes, project, run, taking } from '../testing/modules.js';
import { POSIX } from '../testing/workspace.js';
import { storedRevisions } from './copy.js';
import { InputLog } from './input-log.js';
import { displayName } from './inputs.js';

const HEAD = `import fs from 'node:fs'; import { open, readFile } from 'node:fs/promises'; import os from 'node:os';
import { execFileSync } from 'node:child_process'; import { Worker } from 'node:worker_threads'; import { once } from 'node:events';
const at = (name) => new URL(name, import.meta.url);
const number = (name) => Number(fs.readFileSync(at(name), 'utf8'));`;

describe('the inputs of a run', () => {
  const USES = {
    '../sibling/w.txt': "number('../sibling/w.txt')",
    '.hidden': "number('.hidden')",
    'promised.txt': "await readFile(at('promised.txt'))",
    'streamed.txt': "await once(fs.createReadStream(at('streamed.txt')).resume(), 'close')",
    'both-ways.txt': "fs.closeSync(fs.openSync(at('both-ways.txt'), 'r+'))",
    'handle.txt': "await (await open(at('handle.txt'), fs.constants.O_RDWR)).close()",
    'sized.txt': "fs.statSync(at('sized.txt'))",
    'helper.mjs': "await once(new Worker(at('helper.mjs')), 'exit')",
    'computed.mjs': "await import(['./computed', 'mjs'].join('.'))",
    'copied/deep/a.txt':
      "const to = fs.mkdtempSync(os.tmpdir() + '/carseq-test-'); fs.cpSync(at('copied'), to, { recursive: true }); fs.rmSync(to, { recursive: true })",
    'bytes.txt': "fs.readFileSync(new TextEncoder().encode(import.meta.dirname + '/bytes.txt'))",
    'settings.env': "process.loadEnvFile(at('settings.env'))",
    'node_modules/data/table.txt': "number('node_modules/data/table.txt')",
  };
  const SOUGHT = {
    'optional.txt': "await readFile(at('optional.txt')).catch(() => {})",
    'flag.txt': "fs.existsSync(at('flag.txt'))",
    'plugin.mjs': "await import(['./plugin', 'mjs'].join('.')).catch(() => {})",
    ...(fs.globSync && { 'globbed/new.txt': "fs.globSync('*.txt', { cwd: import.meta.dirname + '/globbed' })" }),
    'tables/new.txt': "fs.readdirSync(at('tables'))",
  };
  const WRITTEN = {
    'tables/log.txt': "fs.appendFileSync(at('tables/log.txt'), 'a'); fs.readFileSync(at('tables/log.txt'))",
    'count.txt':
      "const fd = fs.openSync(at('count.txt'), 'r+'); fs.writeSync(fd, `${Math.random()}`); fs.closeSync(fd)",
    'cache.txt': "fs.existsSync(at('cache.txt')) ? number('cache.txt') : fs.writeFileSync(at('cache.txt'), '1')",
    'child.txt': `execFileSync(process.execPath, ['-e', 'fs.writeFileSync(process.argv[1], String(process.pid))', 'p/child.txt']); number('child.txt')`,
  };
  const TEMPORARY = `const folder = fs.mkdtempSync(os.tmpdir() + '/carseq-test-'); fs.writeFileSync(folder + '/a', '');
    fs.readFileSync(folder + '/a'); fs.rmSync(folder, { recursive: true })`;
  const body = [USES, SOUGHT, WRITTEN].flatMap(Object.values).concat(TEMPORARY).join(';\n');
  const files = Object.fromEntries(
    [...Object.keys(USES), 'count.txt', 'tables/a.txt', 'globbed/a.txt'].map((name) => [name, '1']),
  );
  const space = project({ 'mine.mjs': taking(HEAD, `await (async () => { ${body}; return 1; })()`) }, files, {
    seeds: 2,
  });

  /** What a resumed sweep would find changed while the file has this content. */
  function changedWith(name, content) {
    const folder = space.path('p/out');
    space.write(`p/${name}`, content);
    const changed = new InputLog(folder, storedRevisions(folder)[0]).recheck(space.path('p')).map(displayName);
    if (name in files) space.write(`p/${name}`, files[name]);
    else rmSync(space.path(`p/${name}`));
    return changed;
  }

  beforeAll(async () => void (await run(space)), 100_000);

  it.each([...Object.keys(USES), ...Object.keys(SOUGHT)])('include %s', (name) => {
    expect(changedWith(name, '2')).toEqual([name]);
  });

  it.each([...Object.keys(WRITTEN), 'unused.txt'])('leave out %s', (name) => {
    expect(changedWith(name, '2')).toEqual([]);
  });

  it('hold whatever the times of the files are, and take one short field of a record', async () => {
    utimesSync(space.path('p/promised.txt'), 2e9, 2e9);
    expect((await run(space, '--dry-run')).stdout).toContain('2 stored, 0 to make');
    expect(space.records('p/out').map(({ inputs }) => inputs.length)).toEqual([12, 12]);
  });
});

it('repeats the runs that used a cached file, and counts the old ones again once the edit is undone', async () => {
  const space = project(
    { 'mine.mjs': taking(`${HEAD} let n;`, "(n ??= number('n.txt'))") },
    { 'n.txt': '1' },
    { seeds: 2 },
  );
  await run(space);
  space.write('p/n.txt', '2');
  expect((await run(space, '--max-runs', '1')).stderr).toMatch(/for them: n\.txt\.[^]*0 stored, 2 to make/);
  await space.call('report', 'p/out');
  expect(outcomes(space)).toEqual([2]);
  space.write('p/n.txt', '1');
  expect((await run(space)).stderr).toContain('2 stored, 0 to make');
  expect(outcomes(space)).toEqual([1, 1]);
});

it('takes for an input the file that a computed import loads, and none that only matches its pattern', async () => {
  const space = project(
    { 'mine.ts': taking("let rule = 'greedy';", '(await import(`./${rule}.ts`)).need') },
    { 'greedy.ts': "export { need } from './lib/need';", 'lib/need.ts': 'export const need = 4;', 'other.ts': '' },
  );
  await run(space);
  expect(outcomes(space)).toEqual([4]);
  space.write('p/other.ts', 'export const need = 1;');
  expect((await run(space, '--dry-run')).stdout).toContain('1 stored, 0 to make');
  space.write('p/lib/need.ts', 'export const need = 5;');
  expect((await run(space, '--dry-run')).stdout).toContain('0 stored, 1 to make');
});

it('stops at an edit during the first run that reads a file, and names it in the result of the API', async () => {
  // Through a name that says nothing, the child stands in for an editor.
  const edit = "execFileSync(process.execPath, [fileURLToPath(at('edit.cjs'))])";
  const space = project(
    {
      'mine.mjs': taking(
        `${HEAD} import { fileURLToPath } from 'node:url';`,
        `run.seed < 2 ? 1 : [number('n.txt'), ${edit}][0]`,
      ),
    },
    { 'n.txt': '1', 'edit.cjs': "require('fs').writeFileSync(__dirname + '/n.txt', '9')" },
    { seeds: 3 },
  );
  const options = { out: space.path('p/out'), threads: 1, plots: false };
  const { ending, warnings } = await runExperiment(space.path('p/sweep.json'), options);
  expect([ending, warnings[0]]).toEqual(['failing', expect.stringMatching(/^Stopped, because \S+n\.txt has changed/)]);
  expect(space.records('p/out').map(({ seed }) => seed)).toEqual([1]);
});

it('refuses to merge shards that read different data, until the outdated one is resumed', async () => {
  const space = project({ 'mine.mjs': taking(HEAD, "number('n.txt')") }, { 'n.txt': '1' }, { seeds: 2 });
  const shard = (i) => space.call('run', 'p/sweep.json', '--shard', `${i}/2`, '--out', `shard-${i}`);
  const MERGE = ['merge', 'shard-1', 'shard-2', '--out', 'all'];
  await shard(1);
  await space.call('merge', 'shard-1', '--out', 'all');
  space.write('p/n.txt', '2');
  await shard(2);
  expect((await space.exits(2).call(...MERGE)).stderr).toContain('n.txt was not the same for the runs of shard-1');
  await shard(1);
  await space.call(...MERGE);
  expect(outcomes(space, 'all')).toEqual([2, 2]);
  // The folder has the code, and the working folder the data.
  rmSync(space.path('p'), { recursive: true });
  const lacking = await space.exits(1).call('run', 'all', '--out', 'lacking', '--yes', '--threads', '1');
  expect(lacking.stderr).toMatch(/n\.txt is missing/);
  space.write('n.txt', '2');
  await space.call('run', 'all', '--out', 'again', '--yes', '--threads', '1');
  expect(outcomes(space, 'again')).toEqual([2, 2]);
});

it.skipIf(!POSIX)('repeats the runs that followed a link, once it points elsewhere', async () => {
  const space = project(
    {
      'real.mjs': taking(HEAD, "Number(fs.readFileSync(fs.realpathSync(at('current.json'))))"),
      'native.mjs': taking(HEAD, "Number(fs.readFileSync(fs.realpathSync.native(at('current.json'))))"),
      'link.mjs': taking(HEAD, "parseInt(fs.readlinkSync(at('current.json')))"),
      'required.mjs': taking(
        "import { createRequire } from 'node:module';",
        "createRequire(import.meta.url)(['./current', 'json'].join('.'))",
      ),
    },
    { '1.json': '1', '2.json': '2' },
  );
  for (const target of [1, 2]) {
    rmSync(space.path('p/current.json'), { force: true });
    symlinkSync(`${target}.json`, space.path('p/current.json'));
    await run(space);
    expect(outcomes(space)).toEqual(Array(4).fill(target));
  }
});

it('starts every run in the same working folder, wherever an earlier one went', async () => {
  const work = "[Number(fs.readFileSync('p/n.txt')), process.chdir('p/sub')][0]";
  const space = project({ 'mine.mjs': taking(HEAD, work) }, { 'n.txt': '1', 'sub/p/n.txt': '7' }, { seeds: 2 });
  await run(space);
  expect(outcomes(space)).toEqual([1, 1]);
});
