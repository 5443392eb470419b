// The cores that this process may use.
import { availableParallelism } from 'node:os';
import { posix } from 'node:path';
import { readSystemFile } from './processes.js';

const read = (path: string): string => readSystemFile(path).trim();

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

/** Reads a list such as "0-3,8". */
function cpusIn(list: string): number[] {
  return [...list.matchAll(/(\d+)(?:-(\d+))?/g)].flatMap(([, first, last = first]) =>
    Array.from({ length: Number(last) - Number(first) + 1 }, (_, i) => Number(first) + i),
  );
}

/** One CPU of each physical core that this process may use. Empty where the system does not tell. */
export function physicalCores(root = ''): number[] {
  const allowed = cpusIn(/^Cpus_allowed_list:(.*)/m.exec(read(`${root}/proc/self/status`))?.[1] ?? '');
  const siblingsOf = (cpu: number): string =>
    read(`${root}/sys/devices/system/cpu/cpu${cpu}/topology/thread_siblings_list`) || String(cpu);
  return [...new Map(allowed.toReversed().map((cpu) => [siblingsOf(cpu), cpu])).values()].sort((a, b) => a - b);
}

/**
 * Rounds a quota down, since a thread that is throttled inflates its times. So do two threads on one physical core, which
 * only runs that are not `timed` may share.
 */
export function usableCores(timed = false): number {
  const cores = (timed && physicalCores().length) || availableParallelism();
  return Math.max(1, Math.min(cores, Math.floor(cpuQuota())));
}

/** What a user may ask for. */
export const MOST_THREADS = 4096;
