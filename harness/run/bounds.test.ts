import { readdirSync, statSync } from 'node:fs';
import { expect, it } from 'vitest';
import { ENDLESS, plainInstances, workspace } from '../testing/workspace.js';

it('makes the runs that need no bound before it proves any', async () => {
  const tables = [{ instances: 'many' }, { instances: 'endless.txt', bounds: true }];
  const config = { seeds: 1, workLimit: 1e9, tables };
  const space = workspace({ ...plainInstances(30), 'endless.txt': ENDLESS, 'sweep.json': config });
  await space.call('run', 'sweep.json', '--out', 'out');
  const provedAt = statSync(space.path(`out/bounds/${readdirSync(space.path('out/bounds'))[0]}`)).mtimeMs;
  const records = space.records();
  expect(records.map(({ status }) => status)).toEqual([...Array(30).fill('solved'), 'optimal']);
  expect(records[0].at).toBeLessThan(provedAt);
});
