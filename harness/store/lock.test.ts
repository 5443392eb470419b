import { readdirSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { workspace } from '../testing/workspace.js';
import { lockFolder } from './lock.js';

function foreignLock(time) {
  const space = workspace();
  const path = space.write('out/locks/0123456789abcdef.json', {
    host: 'elsewhere',
    pid: 1,
    folder: '/out',
    experiment: 'e',
  });
  utimesSync(path, time, time);
  return { folder: space.path('out'), path };
}

it.concurrent('respects the lock of a live host whose clock is years behind', async () => {
  const { folder, path } = foreignLock(0);
  let beat = 0;
  const timer = setInterval(() => utimesSync(path, ++beat, beat), 50);
  await expect(lockFolder(folder, 'e').finally(() => clearInterval(timer))).rejects.toThrow('process 1 on elsewhere');
});

it.concurrent('takes over from a dead host whose clock was years ahead', async () => {
  const { folder } = foreignLock(Date.now() / 1000 + 1e8);
  (await lockFolder(folder, 'e'))();
  expect(readdirSync(join(folder, 'locks'))).toEqual([]);
});
