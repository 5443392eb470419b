import { expect, it } from 'vitest';
import { outcomes, project, run, taking } from '../testing/modules.js';

it('loads .cts files, re-exported types, and an ES module through require, with no deprecated call', () => {
  const space = project(
    {
      'entry.cts': taking("import { carsOf } from 'carseq';", 'carsOf(run.instance).length + Number(!__dirname)'),
      'user.ts': taking(
        "import five, { need } from './need.cts'; import * as all from './need.cts'; import { one } from './index'; import 'real';",
        "five + need() + all.need() + one + (await import(['./late', 'cts'].join('.'))).late",
      ),
      'required.cjs': `const { cars } = require('./esm.mjs'); const { two } = require('./two.ts');
        module.exports = { search(run) { for (let left = cars(run) + two; left > 0; left--) run.step(); } };`,
    },
    {
      'need.cts': 'export const need = (): number => 10; export default 5;',
      'late.cts': 'export const late: number = 100;',
      'index.ts': "import { Local } from './a';\nexport { Opts, one } from './a';\nexport { Local };",
      'a.ts':
        '// TODO: let Opts carry the seed\n  export interface Opts {}\ntype Local = 1;\nexport { Local };\nexport const one = 1;',
      'esm.mjs': `import { carsOf } from 'carseq';
        export const cars = (run) => (import.meta.url.endsWith('esm.mjs') ? carsOf(run.instance).length : 0);`,
      'node_modules/real/index.js': 'Object.keys(require.cache);',
      'two.ts': 'export const two: number = 2;',
    },
  );
  const { stderr } = space.cli('run', 'p/sweep.json', '--out', 'p/out', '--threads', '1');
  expect(outcomes(space)).toEqual([3, 126, 5]);
  expect(stderr).not.toMatch(/deprecat/i);
});

it('leaves code as it is written: top-level await, closures, live bindings, sloppy CommonJS, queries', async () => {
  const space = project(
    {
      'awaits.ts': taking('const n: number = await Promise.resolve(2);', 'n'),
      'closure.ts': taking('function f() { const g = () => 3; return g(); }', 'new Function(`return ${f}`)()()'),
      'live.ts': taking("import { count, raise } from './index';", '(raise(), count)'),
      'sloppy.mjs': taking("import eight from './octal.cjs';", 'eight'),
      'query.mjs': taking(
        'const load = (n) => import(`./state.mjs?${n}`);',
        '(await load(1)) === (await load(2)) ? 0 : 1',
      ),
      'asks.mjs': taking('// typeof require', "require('./octal.cjs')"),
    },
    {
      'index.ts': "export { Shape, count, raise } from './all';",
      'all.ts': "export * from './count';",
      'count.ts': 'export type Shape = 1; export let count = 0; export const raise = () => (count = 4);',
      'octal.cjs': 'module.exports = 010;',
      'state.mjs': 'export {};',
    },
  );
  await run(space);
  expect(outcomes(space)).toEqual([2, 3, 4, 8, 1, 8]);
});

it.each([
  ["\nimport { absent } from './lib'; absent();", 'mine.ts:2: No matching export'],
  ["\n\nimport 'no-such-package';", 'mine.ts:3: Could not resolve'],
  ["import './broken.mjs';", 'broken.mjs:2: '],
])('names the file and line of %j', async (source, message) => {
  const space = project({ 'mine.ts': source }, { 'lib.ts': 'export const one = 1;', 'broken.mjs': '\nlet = = 1;' });
  expect((await run(space.exits(2))).stderr).toContain(message);
});
