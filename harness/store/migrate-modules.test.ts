import fs, { cpSync, renameSync, rmSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { InputLog } from '../modules/input-log.js';
import { packageFile } from '../system/package.js';
import { everythingIn, outcomes } from '../testing/modules.js';
import { POSIX, workspace } from '../testing/workspace.js';
import { migrateModules } from './migrate.js';

afterEach(() => vi.unstubAllEnvs());

function fixture(name, stored) {
  const space = workspace();
  cpSync(packageFile(`harness/testing/${name}`), space.path('p'), { recursive: true });
  space.env.HOME = space.path('p/home/user');
  /** As the user whose home the fixture had when it was made. */
  const migrate = () => {
    vi.stubEnv('HOME', '/tmp/fixture/home/user');
    vi.stubEnv('CARSEQ_CACHE', space.env.CARSEQ_CACHE);
    return migrateModules(space.path(stored));
  };
  return { space, migrate, modules: () => everythingIn(space.path(`${stored}/modules`)) };
}

describe.skipIf(!POSIX)('a folder of format 4', () => {
  const STORED = 'p/home/user/project/stored';
  const released = () => fixture('format-4-private-files', STORED);
  const replay = (space, folder, solver) =>
    space.call('replay', folder, space.records(folder).find((record) => record.solver === solver).id);

  it('loses its private files and names, and keeps its runs for resuming and replay', async () => {
    const { space, migrate, modules } = released();
    const mismatch = { solver: 'leaky', run: 'a-b-1', difference: '/tmp/fixture/home/user/project/leaky.mjs:1: a bug' };
    space.write(`${STORED}/modules/module-8dc2924a05f070bd/replay-mismatch.json`, mismatch);
    expect(
      migrate()
        .map((name) => name.split('/').at(-1))
        .sort(),
    ).toEqual([
      ...[
        'FAKE_table.txt',
        'cloud.json',
        'key.json',
        'notes.txt',
        'package.json',
        'package.json',
        'prod.env',
        'site.json',
        'solver.lic',
      ],
    ]);
    const migrated = modules();
    expect(migrated).not.toMatch(/FAKE|home\/user/);
    expect([migrate(), modules()]).toEqual([[], migrated]);
    const resume = () => space.call('run', `${STORED}/../sweep.yaml`, '--out', STORED, '--dry-run');
    expect((await resume()).stdout).toContain('2 stored, 0 to make');
    space.write('p/home/user/Documents/new.txt', '');
    expect((await resume()).stdout).toContain('1 stored, 1 to make');
    for (const name of ['Documents/new.txt', 'project/prod.env', 'project/.secrets', 'licences']) {
      rmSync(space.path(`p/home/user/${name}`), { recursive: true });
    }
    expect((await replay(space, STORED, 'leaky')).stdout).toContain('is identical');
  });

  it.each([false, true])('replays with and without its project (migrated: %s)', async (isMigrated) => {
    const { space, migrate } = released();
    if (isMigrated) migrate();
    expect((await replay(space, STORED, 'typed')).stdout).toContain('is identical');
    renameSync(space.path(STORED), space.path('alone'));
    rmSync(space.path('p'), { recursive: true });
    const [{ id }] = space.records('alone');
    expect(space.cli('replay', 'alone', id).stdout).toContain('is identical');
  });

  it('comes to the same end after a kill before any change to the disk', () => {
    const end = ({ space, migrate, modules }) => (migrate(), [modules(), everythingIn(space.path('cache'))]);
    const expected = end(released());
    const { renameSync: rename, rmSync: remove } = fs;
    for (let steps = 0, isKilled = true; isKilled; steps++) {
      const folder = released();
      let left = steps;
      const dying =
        (act) =>
        (...args) =>
          left-- > 0 ? act(...args) : expect.unreachable('killed');
      Object.assign(fs, { renameSync: dying(rename), rmSync: dying(remove) });
      syncBuiltinESMExports();
      try {
        folder.migrate();
        isKilled = false;
        expect(steps).toBeGreaterThan(20);
      } catch (error) {
        expect(error.message).toContain('killed');
      } finally {
        Object.assign(fs, { renameSync: rename, rmSync: remove });
        syncBuiltinESMExports();
      }
      const [modules, cache] = end(folder);
      expect(modules, `after ${steps} steps`).toEqual(expected[0]);
      for (const line of expected[1].split('\n')) expect(cache).toContain(line);
    }
  });
});

it.skipIf(!POSIX)(
  'opens a folder from before format 4, and repeats the runs whose inputs it cannot check',
  async () => {
    const { space, migrate, modules } = fixture('format-1-data-files', 'p/stored');
    expect(migrate()).toEqual(['data/early.txt', 'solver/late.txt']);
    expect(modules()).not.toContain('found.jsonl');
    await space.call('report', 'p/stored');
    expect(outcomes(space, 'p/stored')[0]).toBe(23);
    const { revision } = space.records('p/stored').find(({ work }) => work === 13);
    const log = new InputLog(space.path('p/stored'), revision);
    expect(log.holds()).toBe(true);
    log.recheck(space.path('p'));
    expect(log.holds()).toBe(false);
  },
);

it('moves a bundle to the cache, and its runs still count', async () => {
  const { space, migrate, modules } = fixture('bundled-module', 'p/stored');
  expect([migrate(), modules()]).toEqual([['module-7129bd456e846f27.mjs'], '']);
  expect(everythingIn(space.path('cache'))).toContain('mine_default');
  await space.call('report', 'p/stored');
  expect(outcomes(space, 'p/stored')).toEqual([1]);
});
