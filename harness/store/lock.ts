// One sweep at a time per folder. Each process announces itself in a file of its own and then looks for rivals, so no
// two can both win, and nobody has to break another's lock.
import { randomBytes } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, realpathSync, rmSync, statSync, utimesSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf, makeFolder, writeWhole } from '../files.js';
import { processState } from '../processes.js';

export interface Holder {
  readonly host: string;
  readonly pid: number;
  /** When the process started, where the system tells. It shows that a process id was not reused. */
  readonly birth?: string;
  /** A copy of a locked folder is not locked. */
  readonly folder: string;
  readonly experiment: string;
  /** Different shards of one experiment may share a folder. */
  readonly shard?: string;
}

const REFRESH_MS = 10_000;
const STALE_MS = 6 * REFRESH_MS;

function isAlive(holder: Holder, path: string, folder: string): boolean {
  const fresh = Date.now() - statSync(path).mtimeMs < STALE_MS;
  if (holder.host !== hostname()) return fresh;
  if (holder.folder !== realpathSync(folder)) return false;
  const state = processState(holder.pid);
  if (state) return !state.zombie && state.birth === holder.birth;
  try {
    return process.kill(holder.pid, 0) && fresh;
  } catch (error) {
    return codeOf(error) === 'EPERM' && fresh;
  }
}

function readLocks(folder: string): { path: string; holder?: Holder }[] {
  const locks = join(folder, 'locks');
  const paths = existsSync(locks)
    ? readdirSync(locks)
        .filter((name) => name.endsWith('.json'))
        .map((name) => join(locks, name))
    : [];
  return paths.map((path) => {
    try {
      const holder = JSON.parse(readFileSync(path, 'utf8')) as Holder;
      return isAlive(holder, path, folder) ? { path, holder } : { path };
    } catch {
      return { path };
    }
  });
}

export function liveHolders(folder: string): Holder[] {
  return readLocks(folder).flatMap(({ holder }) => holder ?? []);
}

/** Returns the function that unlocks. */
export async function lockFolder(folder: string, experiment: string, shard?: string): Promise<() => void> {
  makeFolder(folder);
  const own: Holder = {
    host: hostname(),
    pid: process.pid,
    birth: processState(process.pid)?.birth,
    folder: realpathSync(folder),
    experiment,
    shard,
  };
  const path = join(folder, 'locks', `${randomBytes(8).toString('hex')}.json`);
  const coexists = (other: Holder): boolean =>
    !!shard && !!other.shard && other.shard !== shard && other.experiment === experiment;
  for (let attempt = 1; ; attempt++) {
    writeWhole(path, JSON.stringify(own));
    const others = readLocks(folder).filter((lock) => lock.path !== path);
    for (const dead of others.filter(({ holder }) => !holder)) rmSync(dead.path, { force: true });
    const rival = others.find(({ holder }) => holder && !coexists(holder))?.holder;
    if (!rival) break;
    rmSync(path, { force: true });
    if (attempt === 4) {
      throw new Error(
        `${folder} is in use by another sweep (process ${rival.pid} on ${rival.host}); wait for it, or choose another --out`,
      );
    }
    // Two that start together both step back, and try again at different moments.
    await sleep(Math.random() * 100);
  }
  const timer = setInterval(() => {
    try {
      utimesSync(path, new Date(), new Date());
    } catch {
      // A lost lock costs at most some repeated runs, which is less than ending the sweep would.
    }
  }, REFRESH_MS).unref();
  return () => {
    clearInterval(timer);
    rmSync(path, { force: true });
  };
}
