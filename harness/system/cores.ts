import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { posix } from 'node:path';

function read(path: string): string {
  try {
    return readFileSync(path, 'utf8').trim();
  } catch {
    return '';
  }
}

/** The CPUs' worth of time that this process's control groups allow: the least quota from its own up to the root. */
export function cpuQuota(root = ''): number {
  const quotas = read(`${root}/proc/self/cgroup`)
    .split('\n')
    .flatMap((line) => {
      const [, controllers, group] = /^\d+:([^:]*):(\/.*)$/.exec(line) ?? [];
      if (controllers !== '' && !controllers?.split(',').includes('cpu')) return [];
      const mounts = controllers === '' ? [''] : [controllers, 'cpu'];
      // A container may see its own group as the root, under the name that it has outside.
      const groups = group.split('/').map((_, depth, parts) => parts.slice(0, depth + 1).join('/'));
      return mounts.flatMap((mount) => groups.map((one) => posix.join('/sys/fs/cgroup', mount, one)));
    })
    .map((folder) => {
      const file = (name: string): string => read(`${root}${folder}/${name}`);
      const [quota, period] = (file('cpu.max') || `${file('cpu.cfs_quota_us')} ${file('cpu.cfs_period_us')}`).split(
        ' ',
      );
      return Number(quota) / Number(period);
    });
  return Math.min(...quotas.filter((quota) => quota > 0));
}

/** Rounds a quota down, since a thread that is throttled inflates its times. */
export function usableCores(): number {
  return Math.max(1, Math.min(availableParallelism(), Math.floor(cpuQuota())));
}

/** What a user may ask for. */
export const MOST_THREADS = 4096;
