import { readdirSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { workspace } from '../testing/workspace.js';
import { lockFolder } from './lock.js';

// A lock is given up after 25 s without a beat. Here the waits between looks are a tenth as long.
vi.mock('node:timers/promises', async (original) => {
  const { setTimeout } = await original();
  return { setTimeout: (ms) => setTimeout(ms / 10) };
});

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
