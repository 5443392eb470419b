// A solver's process with all that descends from it. BenchExec holds them in a control group, which needs root. We know
// a descendant by its parent or its session or, once it has left both, by a mark in its environment, as Jenkins does.
import { execFile } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { descendantGroups, hasProc, processState, readSystemFile, type ProcessState } from './processes.js';

/** Between SIGTERM and SIGKILL. */
export const TERMINATION_MS = 250;

function kill(pid: number, signal: NodeJS.Signals): void {
  try {
    process.kill(pid, signal);
  } catch {
    // It has ended already.
  }
}

/** A process as it was first seen, before it could lose its parent. */
interface Sighting extends ProcessState {
  readonly environment: string;
}

const ownBirth = Number(processState(process.pid)?.birth);
/** All processes of the machine. An older one than this process is no descendant, and is not looked at. */
let sightings = new Map<number, Sighting | undefined>();
let newestListed: string | undefined;

function sight(pid: number): Sighting | undefined {
  const state = processState(pid);
  return state && Number(state.birth) >= ownBirth
    ? { ...state, environment: readSystemFile(`/proc/${pid}/environ`) }
    : undefined;
}

/** Listing all processes is slow, so it is done only if the system has made a new one. */
function look(always: boolean): void {
  const newest = /[1-9]\d*(?=\s*$)/.exec(readSystemFile('/proc/loadavg'))?.[0];
  if (!always && newest !== undefined && newest === newestListed) return;
  newestListed = newest;
  const pids = readdirSync('/proc').map(Number).filter(Boolean);
  sightings = new Map(pids.map((pid) => [pid, sightings.has(pid) ? sightings.get(pid) : sight(pid)]));
}

export class ProcessTree {
  private readonly found = new Set<number>();
  private readonly groups: Set<number>;

  /** The leader has a session of its own, and `mark` as a variable of its environment. */
  constructor(
    readonly leader: number,
    readonly mark: string,
    private readonly byProc = hasProc,
  ) {
    this.groups = new Set([leader]);
  }

  /** The ids of the processes besides the leader. Empty without /proc. */
  descendants(thoroughly = false): number[] {
    if (!this.byProc) return [];
    look(thoroughly);
    const { leader, found } = this;
    for (let before = -1; before < found.size;) {
      before = found.size;
      for (const [pid, seen] of sightings) {
        if (!seen || pid === leader || found.has(pid)) continue;
        const isKin = seen.session === leader || seen.parent === leader || found.has(seen.parent);
        if (isKin || seen.environment.includes(`${this.mark}=`)) found.add(pid);
      }
    }
    for (const pid of found) if (!sightings.has(pid)) found.delete(pid);
    return [...found];
  }

  /** Sends SIGTERM to the leader's group. Windows has no such signal, so there the tree is killed. */
  terminate(): void {
    if (process.platform === 'win32') return this.killOnWindows();
    this.findGroups();
    kill(-this.leader, 'SIGTERM');
  }

  kill(): void {
    if (process.platform === 'win32') return;
    this.findGroups();
    const killed = new Set<number>();
    // One of them may start another in the meantime.
    for (let before = -1; before < killed.size;) {
      before = killed.size;
      for (const pid of this.descendants(true)) {
        kill(pid, 'SIGKILL');
        killed.add(pid);
      }
      for (const group of this.groups) kill(-group, 'SIGKILL');
    }
  }

  /** Without /proc, children can be traced only while their parents live. */
  private findGroups(): void {
    if (!this.byProc) for (const group of descendantGroups(this.groups)) this.groups.add(group);
  }

  private killOnWindows(): void {
    const taskkill = join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', 'taskkill.exe');
    execFile(taskkill, ['/pid', String(this.leader), '/t', '/f'], { windowsHide: true, timeout: 5000 }, (error) => {
      if (error) kill(this.leader, 'SIGKILL');
    });
  }
}
