import { cpSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { describe, expect, it, vi } from 'vitest';
import { copiedFiles, pointToProjects } from '../store/module-inputs.js';
import { everythingIn, INSTANCE, taking } from '../testing/modules.js';
import { POSIX, workspace } from '../testing/workspace.js';
import { ModuleCopy, storedRevisions } from './copy.js';

const configWith = (files) => ({
  ...{ instances: 'i.txt', seeds: 1, workLimit: 999, solver: 'mine' },
  solvers: { mine: { module: './mine.ts', files } },
});

const MODULE = taking(
  `import fs from 'node:fs'; import os from 'node:os';
  import a from './lib/.deep/key.json'; import b from './linked.json'; import { one } from '@lib/one'; import { data } from './absolute.ts';
  const at = (name) => new URL(name, import.meta.url);
  const documents = os.homedir() + '/Documents';
  fs.readFileSync(at('prod.env')); fs.readFileSync(at('settings.js')); fs.statSync(at('notes.txt')); fs.readlinkSync(at('pointer'));
  for (const name of fs.readdirSync(documents, { recursive: true })) fs.statSync(documents + '/' + name);
  for (const name of ['./plugin.ts', './.hidden/plugin.ts', './late.json', os.homedir() + '/.config/plugin.mjs']) await import(name);`,
  'one + [a, b, data].length',
);

/** Every secret has the word SECRET, in its content or in its name. */
function leaking(project) {
  const inProject = {
    'i.txt': INSTANCE,
    'sweep.json': configWith(['model.txt', 'licence', '~/licences/solver.lic', '.token']),
    'mine.ts': MODULE,
    'package.json': { type: 'module', scripts: { deploy: 'SECRET' } },
    'lib/one.ts': 'export const one = 1;',
    'plugin.ts': 'export {};',
    'model.txt': 'model',
    ...{ 'lib/.deep/key.json': '"SECRET 1"', '.hidden/plugin.ts': '// SECRET', 'late.json': '"SECRET 2"' },
    ...{ 'prod.env': 'SECRET 3', 'settings.js': '// SECRET 4', 'notes.txt': 'SECRET 5', '.token': 'SECRET 6' },
  };
  const space = workspace({
    ...Object.fromEntries(Object.entries(inProject).map(([name, content]) => [`${project}/${name}`, content])),
    'home/.config/cloud.json': '"SECRET 7"',
    'home/.config/plugin.mjs': '// SECRET 8',
    'home/.config/base.json': '{} // SECRET',
    'home/licences/solver.lic': 'SECRET 9',
    'home/licences/SECRET.lic': 'SECRET 10',
    'home/Documents/SECRET folder/SECRET.pdf': '',
  });
  const up = '../'.repeat(project.split('/').length);
  space.write(`${project}/absolute.ts`, `export const data = '${space.path('home/data')}';`);
  space.write(`${project}/tsconfig.json`, {
    extends: `${up}home/.config/base.json`,
    compilerOptions: { paths: { '@lib/*': ['./lib/*'] } },
  });
  symlinkSync(space.path('home/.config/cloud.json'), space.path(`${project}/linked.json`));
  symlinkSync(space.path('home/licences/SECRET.lic'), space.path(`${project}/licence`));
  symlinkSync('SECRET target', space.path(`${project}/pointer`));
  return space;
}

describe.skipIf(!POSIX).each(['home/project', 'home', 'home/.work/project', 'elsewhere'])(
  'a project in %s',
  (project) => {
    const space = POSIX && leaking(project);
    const sweep = (...flags) => space.call('run', `${project}/sweep.json`, '--out', 'out', ...flags);

    it('has only its source and its declared files copied', async () => {
      await sweep();
      expect(space.records()).toMatchObject([{ work: 4 }]);
      const everything = everythingIn(space.path('out/modules'));
      expect(everything).not.toContain('SECRET');
      expect(everything).not.toContain(space.path('home').slice(1));
      const copied = copiedFiles(space.path('out'), storedRevisions(space.path('out'))[0]);
      expect(copied.map((name) => name.split('/').at(-1))).toEqual([
        'one.ts',
        'mine.ts',
        'model.txt',
        'plugin.ts',
        'tsconfig.json',
      ]);
      expect((await sweep('--dry-run')).stdout).toContain('1 stored, 0 to make');
    });

    it('is found from a folder that takes over the module', () => {
      vi.stubEnv('HOME', space.env.HOME);
      space.write('far/away/all/.keep', '');
      pointToProjects(space.path('out'), space.path('far/away/all'));
      const copy = new ModuleCopy(space.path('far/away/all'), storedRevisions(space.path('out'))[0]);
      expect(copy.entry()).toBe(space.path(`${project}/mine.ts`));
    });

    it('replays after edits to its code, and names each other file that is not as it was', async () => {
      for (const name of ['mine.ts', 'plugin.ts', 'model.txt', 'lib/.deep/key.json']) {
        space.write(`${project}/${name}`, '(');
      }
      const [{ id }] = space.records();
      await space.call('replay', 'out', id);
      space.write(`${project}/prod.env`, 'other');
      rmSync(space.path('home/licences/solver.lic'));
      space.write('home/Documents/new.txt', '');
      const { stdout, stderr } = await space.exits(2).call('replay', 'out', id);
      expect([...(stdout + stderr).matchAll(/[\w.]+ (has changed|is missing)/g)].map(([fault]) => fault)).toEqual([
        'solver.lic is missing',
        'prod.env has changed',
        'new.txt has changed',
      ]);
    });
  },
);

it('replays TypeScript with paths, JSON and a map of imports from the folder alone, and data from the working folder', async () => {
  const space = workspace({
    'p/i.txt': INSTANCE,
    'p/sweep.json': configWith([]),
    'p/mine.ts': taking(
      "import fs from 'node:fs'; import { one } from '@lib/one'; import { two } from './n.json'; const name = '#four';",
      "one + two + (await import(name)).four + Number(fs.readFileSync(new URL('n.dat', import.meta.url)))",
    ),
    'p/package.json': { imports: { '#four': './lib/four.ts' } },
    'p/tsconfig.json': { compilerOptions: { paths: { '@lib/*': ['./lib/*'] } } },
    ...{ 'p/lib/one.ts': 'export const one = 1;', 'p/lib/four.ts': 'export const four = 4;' },
    ...{ 'p/n.json': { two: 2 }, 'p/n.dat': '8' },
  });
  await space.call('run', 'p/sweep.json', '--out', 'p/out');
  cpSync(space.path('p/out'), space.path('far/away/out'), { recursive: true });
  renameSync(space.path('p/n.dat'), space.path('n.dat'));
  rmSync(space.path('p'), { recursive: true });
  const [{ id, work }] = space.records('far/away/out');
  expect(work).toBe(15);
  expect((await space.call('replay', 'far/away/out', id)).stdout).toContain('is identical');
});

it('goes on with code from outside the project as it was, when that is edited during the sweep', async () => {
  const space = workspace({
    'p/i.txt': INSTANCE,
    'p/sweep.json': { ...configWith([]), seeds: 3 },
    'p/mine.ts': taking(
      "import fs from 'node:fs'; import n from '../shared/n.ts';",
      "(run.seed === 2 && fs.writeFileSync('shared/n.ts', 'export default 9'), n)",
    ),
    'shared/n.ts': 'export default 1',
  });
  await space.call('run', 'p/sweep.json', '--out', 'out', '--threads', '1');
  expect(space.records().map(({ work }) => work)).toEqual([1, 1, 1]);
});
