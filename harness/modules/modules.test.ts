import { cpSync, readdirSync, renameSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { packageFile } from '../system/package.js';
import { inTurn, workspace } from '../testing/workspace.js';
import { project, run, taking } from '../testing/modules.js';

const works = (space) =>
  Object.fromEntries(space.csv('p/out/runs.csv').map(({ solver, work, error }) => [solver, error || Number(work)]));

// (module (func (export "seven") (result i32) i32.const 7))
const WASM = Buffer.from('0061736d010000000105016000017f0302010007090105736576656e00000a0601040041070b', 'hex');

describe('a module', () => {
  const space = project(
    {
      'meta.mjs': taking(
        'const { dirname } = import.meta;',
        "dirname.endsWith('p') && typeof require === 'undefined' ? 1 : 0",
      ),
      'wasm.mjs': taking("import glue from './lib/glue.cjs';", 'glue.seven()'),
      'computed.mjs': taking("const name = ['.', 'lib', 'late.mjs'].join('/');", '(await import(name)).default'),
      'reading.mjs': taking(
        "import { readFileSync } from 'node:fs';",
        "Number(readFileSync(new URL('n.dat', import.meta.url)))",
      ),
      'conditions.mjs': taking("import value from 'dual';", 'value'),
      'common.cjs':
        "const { carsOf } = require('carseq'); module.exports = { search(run) { carsOf(run.instance).forEach(run.step); } };",
      'typed.ts': taking(
        "import { Size, type Shape } from './lib'; import { two } from '@lib/two'; import text from './n.txt'; import { four } from './n.json';",
        "Size.Large + two() + Number(text) + four + require('./lib/glue.cjs').seven()",
      ),
      'untyped.js': taking("import { seven } from './lib/glue.cjs';", 'seven()'),
      'node_modules/packed/mine.ts': taking("import { one } from './one';", 'one'),
    },
    {
      'package.json': { type: 'commonjs' },
      'tsconfig.json': '{ "extends": "./base" /* comment */ }',
      'base.json': { compilerOptions: { paths: { '@lib/*': ['./lib/*'] } } },
      'lib/glue.cjs': `const bytes = require('fs').readFileSync(require('path').join(__dirname, 'core.wasm'));
        module.exports = { ...new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports };`,
      'lib/core.wasm': WASM,
      'lib/late.mjs': 'export default 3;',
      'lib/index.ts': "export { Size, Shape } from './shapes.js';",
      'lib/shapes.ts': 'export enum Size { Large = 10 }\nexport interface Shape {}',
      'lib/two.ts': 'export const two = (): number => 2;',
      ...{ 'n.txt': '3', 'n.dat': '4', 'n.json': { four: 4 } },
      'node_modules/dual/package.json': {
        name: 'dual',
        version: '1.0.0',
        exports: { module: './a.mjs', import: './b.mjs' },
        dependencies: { deep: '*' },
      },
      'node_modules/dual/a.mjs': 'export default 0;',
      'node_modules/dual/b.mjs': 'export default 5;',
      'node_modules/deep/package.json': { name: 'deep', version: '1.0.0' },
      'node_modules/packed/package.json': { name: 'packed', version: '1.0.0' },
      'node_modules/packed/one.ts': 'export const one: number = 1;',
    },
  );
  const expected = {
    meta: 1,
    wasm: 7,
    computed: 3,
    reading: 4,
    conditions: 5,
    common: 3,
    typed: 26,
    untyped: 7,
    node_modules: 1,
  };
  let first;

  it('means what it does in plain Node, and may use TypeScript and what a bundler allows', async () => {
    await run(space);
    first = space.csv('p/out/runs.csv');
    expect(works(space)).toEqual(expected);
  });

  it('is run again after a change to any file that it uses, and to no other', async () => {
    space.write('p/lib/core.wasm', Buffer.from(WASM.toString('hex').replace(/070b$/, '080b'), 'hex'));
    space.write('p/lib/late.mjs', 'export default 30;');
    space.write('p/n.dat', '40');
    space.write('p/node_modules/deep/package.json', { name: 'deep', version: '1.0.1' });
    space.write('p/package.json', { type: 'commonjs', description: 'edited' });
    expect((await run(space)).stderr).toContain('3 stored, 6 to make');
    expect(works(space)).toEqual({ ...expected, wasm: 8, computed: 30, reading: 40, typed: 27, untyped: 8 });
  });

  it('is replayed from its copy wherever the folder is, or refused with the name of what is lacking', async () => {
    cpSync(space.path('p/out'), space.path('far/away/out'), { recursive: true });
    const replay = (solver, status) =>
      space.exits(status).call('replay', 'far/away/out', first.find((one) => one.solver === solver).run);
    await inTurn(['computed', 'node_modules'], (solver) => replay(solver, 0));
    const { stdout, stderr } = await replay('reading', 2);
    expect(stdout + stderr).toMatch(/cannot be replayed, because \S+n\.dat is missing/);
  });
});

it('gets a new revision from tsconfig.json, and keeps its own when the project moves', async () => {
  const space = project(
    { 'mine.ts': taking('class A { a?: number }', 'Object.keys(new A()).length') },
    { 'tsconfig.json': {} },
  );
  await run(space);
  renameSync(space.path('p'), space.path('q'));
  const plan = async () => (await space.call('run', 'q/sweep.json', '--out', 'q/out', '--dry-run')).stdout;
  expect(await plan()).toContain('0 to make');
  space.write('q/tsconfig.json', { compilerOptions: { useDefineForClassFields: false } });
  expect(await plan()).toContain('1 to make');
});

describe('an edit during a sweep', () => {
  const editing = (file) =>
    project(
      {
        'mine.mjs': taking(
          `import fs from 'node:fs'; const at = (name) => new URL(name, import.meta.url);
          const edit = (seed) => { fs.appendFileSync('p/log.txt', 'a'); if (seed === 2) fs.writeFileSync('p/${file}', '${file === 'n.dat' ? '9' : 'export default 9'}'); };`,
          "(edit(run.seed), (await import('./n.mjs')).default + Number(fs.readFileSync(at('n.dat'))) + 0 * fs.readFileSync('p/log.txt').length)",
        ).replace('fs.writeFileSync(', "fs.readFileSync('p/n.mjs', 'utf8').includes('9') || fs.writeFileSync("),
      },
      { 'n.mjs': 'export default 1', 'n.dat': '1', 'log.txt': '' },
      { seeds: 3, solver: { files: ['n.dat'] } },
    );

  it('to its code leaves the runs with the code as it was', async () => {
    const space = editing('n.mjs');
    await run(space);
    expect(space.records('p/out').map(({ work }) => work)).toEqual([2, 2, 2]);
  });

  it('to a file that it reads stops the sweep, without the run that may have read it', async () => {
    const space = editing('n.dat');
    expect((await run(space.exits(1))).stderr).toMatch(/Stopped, because \S+n\.dat has changed/);
    expect(space.records('p/out').map(({ work }) => work)).toEqual([2]);
  });
});

it('counts the runs of a module that was stored as a bundle, and refuses to replay them', async () => {
  const space = workspace();
  cpSync(packageFile('harness/testing/bundled-module'), space.path('p'), { recursive: true });
  const [{ id }] = space.records('p/stored');
  expect(readdirSync(space.path('p/stored/modules'))).toEqual([expect.stringMatching(/\.mjs$/)]);
  const { stdout, stderr } = await space.exits(2).call('replay', 'p/stored', id);
  expect(stdout + stderr).toMatch(/cannot be replayed, because \S+module\.json is missing/);
  expect((await space.call('run', 'p/sweep.yaml', '--out', 'p/stored', '--dry-run')).stdout).toContain(
    '1 stored, 0 to make',
  );
});
