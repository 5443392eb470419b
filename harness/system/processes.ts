// What the system tells about processes. Nearly all of it comes from Linux's /proc.
import { spawnSync } from 'node:child_process';
import { existsSync, openSync, readdirSync, readFileSync, readSync } from 'node:fs';

export const hasProc = existsSync('/proc/self/stat');

/** Empty for a process that is gone, and where the system has no such file. */
export function readSystemFile(path: string): string {
  try {
    return readFileSync(path, 'latin1');
  } catch {
    return '';
  }
}

export interface ProcessState {
  readonly pid: number;
  readonly parent: number;
  readonly session: number;
  readonly zombie: boolean;
  readonly stopped: boolean;
  /** When it started, in clock ticks since the boot. */
  readonly birth: string;
  /** Of all its threads, and of the children that it has waited for. */
  readonly cpuSeconds: number;
  readonly childSeconds: number;
  /** The CPU on which it last ran. */
  readonly cpu: number;
}

/** Linux fixes this for programs, whatever the kernel's own rate. */
export const TICK_SECONDS = 0.01;

export function processState(pid: number): ProcessState | undefined {
  const fields = readSystemFile(`/proc/${pid}/stat`)
    .replace(/^[^]*\) /, '')
    .split(' ');
  if (fields.length === 1) return undefined;
  const seconds = (at: number): number => (Number(fields[at]) + Number(fields[at + 1])) * TICK_SECONDS;
  return {
    pid,
    parent: Number(fields[1]),
    session: Number(fields[3]),
    zombie: fields[0] === 'Z',
    stopped: fields[0] === 'T',
    birth: fields[19],
    cpuSeconds: seconds(11),
    childSeconds: seconds(13),
    cpu: Number(fields[36]),
  };
}

/** The folders of a process's threads. */
export function threadsOf(pid: number): string[] {
  try {
    return readdirSync(`/proc/${pid}/task`).map((thread) => `/proc/${pid}/task/${thread}`);
  } catch {
    return [];
  }
}

/** For how many seconds a thread ran, and was ready without a core. */
export interface SchedulerTimes {
  readonly running: number;
  readonly waiting: number;
}

/** Takes the text of a thread's `schedstat`. A kernel that keeps no such statistics reports zeros. */
export function schedulerTimes(text: string): SchedulerTimes | undefined {
  const [running, waiting, slices] = text.split(' ').map(Number);
  return slices > 0 ? { running: running / 1e9, waiting: waiting / 1e9 } : undefined;
}

const OWN_SCHEDSTAT = '/proc/thread-self/schedstat';
/** It stays open, since opening takes longer than the shortest searches. */
const ownSchedstat = existsSync(OWN_SCHEDSTAT) ? openSync(OWN_SCHEDSTAT, 'r') : undefined;
const buffer = Buffer.alloc(128);

export function ownSchedulerTimes(): SchedulerTimes | undefined {
  if (ownSchedstat === undefined) return undefined;
  return schedulerTimes(buffer.toString('latin1', 0, readSync(ownSchedstat, buffer, 0, buffer.length, 0)));
}

/** Without /proc: the members of these process groups, and the groups of all that descend from them, by POSIX `ps`. */
export function descendantGroups(groups: ReadonlySet<number>): number[] {
  const { stdout } = spawnSync('ps', ['-A', '-o', 'pid=', '-o', 'ppid=', '-o', 'pgid='], {
    encoding: 'utf8',
    timeout: 5000,
  });
  const all = [...(stdout ?? '').matchAll(/(\d+) +(\d+) +(\d+)/g)].map((match) => match.slice(1).map(Number));
  const found = new Set(all.filter(([, , group]) => groups.has(group)));
  for (const [pid] of found) for (const one of all) if (one[1] === pid) found.add(one);
  return [...found].map(([, , group]) => group);
}
