// One sweep at a time per folder. Each process announces itself in a file of its own and then looks for rivals, so no
// two can both win, and the file of a dead process can simply be deleted.
import { randomBytes } from 'node:crypto';
import { closeSync, fstatSync, openSync, readdirSync, readFileSync, rmSync, statSync, utimesSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf, isFolder, makeFolder, writeWhole } from '../system/files.js';
import { processState } from '../system/processes.js';

interface Holder {
  readonly host: string;
  readonly pid: number;
  /** When the process started, where the system tells. It shows that a process id was not reused. */
  readonly birth?: string;
  /** The inode of the folder that it locked, so that a copy of that folder, with this file in it, counts as free. */
  readonly inode?: number;
  readonly experiment: string;
  /** Different shards of one experiment may share a folder. */
  readonly shard?: string;
}

const HEARTBEAT_MS = 2000;
/** How long a lock of another host may show no heartbeat before it counts as dead. */
const TIMEOUT_MS = 2.5 * HEARTBEAT_MS;

interface Lock {
  readonly path: string;
  readonly holder: Holder;
}

/** Opening the file makes a network disk ask its server. */
function lastHeartbeat(path: string): number | undefined {
  try {
    const descriptor = openSync(path, 'r');
    const { mtimeMs } = fstatSync(descriptor);
    closeSync(descriptor);
    return mtimeMs;
  } catch {
    return undefined;
  }
}

/** The heartbeat is a change of the file's modification time. Only the change counts, since two hosts' clocks need not agree. */
async function hasHeartbeat(path: string): Promise<boolean> {
  const first = lastHeartbeat(path);
  for (let waited = 0; first !== undefined && waited < TIMEOUT_MS; waited += 100) {
    await sleep(100);
    const beat = lastHeartbeat(path);
    if (beat !== first) return beat !== undefined;
  }
  return false;
}

async function isAlive({ path, holder }: Lock, folder: string): Promise<boolean> {
  if (holder.host !== hostname()) return hasHeartbeat(path);
  if (holder.inode && holder.inode !== statSync(folder).ino) return false;
  const state = processState(holder.pid);
  if (state) return !state.zombie && state.birth === holder.birth;
  try {
    process.kill(holder.pid, 0);
  } catch (error) {
    if (codeOf(error) !== 'EPERM') return false;
  }
  // The id may be another process's by now.
  return hasHeartbeat(path);
}

/** Any other file in the folder is the user's. */
function readLocks(folder: string): Lock[] {
  const locks = join(folder, 'locks');
  const names = isFolder(locks) ? readdirSync(locks).filter((name) => name.endsWith('.json')) : [];
  return names.flatMap((name) => {
    try {
      const holder = JSON.parse(readFileSync(join(locks, name), 'utf8')) as Holder;
      return holder.host && holder.pid && holder.experiment ? { path: join(locks, name), holder } : [];
    } catch {
      return [];
    }
  });
}

export async function liveHolders(folder: string): Promise<Holder[]> {
  const locks = readLocks(folder);
  const alive = await Promise.all(locks.map((lock) => isAlive(lock, folder)));
  return locks.filter((_, i) => alive[i]).map(({ holder }) => holder);
}

/** Removes the dead ones on its way. */
async function firstAlive(locks: readonly Lock[], folder: string): Promise<Holder | undefined> {
  const alive = await Promise.all(locks.map((lock) => isAlive(lock, folder)));
  for (const { path } of locks.filter((_, i) => !alive[i])) rmSync(path, { force: true });
  return locks.find((_, i) => alive[i])?.holder;
}

/** Returns the function that unlocks. */
export async function lockFolder(folder: string, experiment: string, shard?: string): Promise<() => void> {
  makeFolder(folder);
  const own: Holder = {
    host: hostname(),
    pid: process.pid,
    birth: processState(process.pid)?.birth,
    inode: statSync(folder).ino,
    experiment,
    shard,
  };
  const path = join(folder, 'locks', `${randomBytes(8).toString('hex')}.json`);
  const coexists = (other: Holder): boolean =>
    !!shard && !!other.shard && other.shard !== shard && other.experiment === experiment;
  const timer = setInterval(() => {
    try {
      utimesSync(path, new Date(), new Date());
    } catch {
      // A lost lock costs at most some repeated runs, which is less than ending the sweep would.
    }
  }, HEARTBEAT_MS).unref();
  const unlock = (): void => {
    clearInterval(timer);
    rmSync(path, { force: true });
  };
  for (let attempt = 1; ; attempt++) {
    writeWhole(path, JSON.stringify(own));
    const others = readLocks(folder).filter((lock) => lock.path !== path && !coexists(lock.holder));
    const rival = await firstAlive(others, folder);
    if (!rival) return unlock;
    rmSync(path, { force: true });
    if (attempt === 4) {
      unlock();
      throw new Error(
        `${folder} is in use by another sweep (process ${rival.pid} on ${rival.host}); wait for it, or choose another --out`,
      );
    }
    // Two that start together both step back, and try again at different moments.
    await sleep(Math.random() * 100);
  }
}
