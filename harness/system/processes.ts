// What the system tells about processes.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';

interface Relative {
  readonly pid: number;
  readonly parent: number;
  readonly group: number;
}

export interface ProcessState extends Relative {
  readonly zombie: boolean;
  readonly stopped: boolean;
  readonly session: number;
  /** When it started, in clock ticks since the boot. */
  readonly birth: string;
  readonly cpuSeconds: number;
  /** Those of the children that it has waited for. */
  readonly childSeconds: number;
}

/** Linux fixes this for programs, whatever the kernel's own rate. */
const TICKS_PER_SECOND = 100;

export const hasProc = existsSync('/proc/self/stat');

/** Undefined for a process that is gone, and on systems other than Linux. */
export function processState(pid: number): ProcessState | undefined {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, 'utf8')
      .replace(/^[^]*\) /, '')
      .split(' ');
    const seconds = (at: number): number => (Number(fields[at]) + Number(fields[at + 1])) / TICKS_PER_SECOND;
    const [parent, group, session] = fields.slice(1, 4).map(Number);
    const [zombie, stopped] = [fields[0] === 'Z', fields[0] === 'T'];
    return {
      pid,
      parent,
      group,
      session,
      zombie,
      stopped,
      birth: fields[19],
      cpuSeconds: seconds(11),
      childSeconds: seconds(13),
    };
  } catch {
    return undefined;
  }
}

let latest = { at: -Infinity, states: [] as ProcessState[] };

/** On Linux. Many runs at a time share a list that is at most `ageMs` old. */
export function sessionMembers(leader: number, ageMs = 0): ProcessState[] {
  if (performance.now() - latest.at >= ageMs) {
    const pids = readdirSync('/proc').map(Number).filter(Boolean);
    latest = { at: performance.now(), states: pids.flatMap((pid) => processState(pid) ?? []) };
  }
  return latest.states.filter(({ session }) => session === leader);
}

/** The members of these groups and all that descend from them, by POSIX `ps`. */
export function descendants(groups: ReadonlySet<number>): Relative[] {
  const { stdout } = spawnSync('ps', ['-A', '-o', 'pid=', '-o', 'ppid=', '-o', 'pgid='], {
    encoding: 'utf8',
    timeout: 5000,
  });
  const all = [...(stdout ?? '').matchAll(/(\d+) +(\d+) +(\d+)/g)].map((match) => {
    const [pid, parent, group] = match.slice(1).map(Number);
    return { pid, parent, group };
  });
  const found = new Set(all.filter(({ group }) => groups.has(group)));
  for (const { pid } of found) for (const one of all) if (one.parent === pid) found.add(one);
  return [...found];
}

/** For how many seconds the thread with this folder in /proc ran, and was ready without a core. */
export function schedulerTimes(folder: string): { running: number; waiting: number } | undefined {
  try {
    const [running, waiting, slices] = readFileSync(`${folder}/schedstat`, 'latin1').split(' ').map(Number);
    // A kernel that keeps no such statistics reports zeros.
    return slices > 0 ? { running: running / 1e9, waiting: waiting / 1e9 } : undefined;
  } catch {
    return undefined;
  }
}

/** Per thread, the seconds for which it was ready and had no core. Empty where Linux does not count them. */
export function waitsOf(pid: number): [thread: string, seconds: number][] {
  try {
    return readdirSync(`/proc/${pid}/task`).flatMap((thread) => {
      const times = schedulerTimes(`/proc/${pid}/task/${thread}`);
      return times ? [[thread, times.waiting] as [string, number]] : [];
    });
  } catch {
    return [];
  }
}
