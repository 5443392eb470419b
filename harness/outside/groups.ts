// Process groups of outside programs, which must never outlive the harness.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import type { Socket } from 'node:net';
import { packageFile } from '../package.js';
import { processState } from '../processes.js';

export function signalGroup(group: number, signal: NodeJS.Signals): void {
  try {
    if (process.platform === 'win32') spawnSync('taskkill', ['/pid', String(group), '/t', '/f']);
    else process.kill(-group, signal);
  } catch {
    // It has ended already.
  }
}

/** For a program that prints its best line when its own clock runs out, and again between SIGTERM and SIGKILL. */
export const GRACE_MS = 250;

/** Some programs, MiniZinc among them, give their children groups of their own. On Linux their session shows them. */
export function killSession(leader: number): void {
  const pids = existsSync('/proc/self/stat') ? readdirSync('/proc').map(Number).filter(Boolean) : [];
  const members = pids.map(processState).filter((state) => state?.session === leader);
  for (const group of new Set([leader, ...members.map((state) => state?.group ?? leader)])) {
    signalGroup(group, 'SIGKILL');
  }
}

export interface Reaper {
  watch(group: number): void;
  forget(group: number): void;
}

async function startReaper(): Promise<Reaper> {
  const child = spawn(process.execPath, [packageFile('dist/harness/outside/reaper.js')], {
    detached: true,
    stdio: ['pipe', 'pipe', 'ignore'],
  });
  child.stdin.on('error', () => {});
  child.on('exit', () => (reaper = undefined));
  // Its start-up must not compete with the first timed run.
  await once(child.stdout, 'readable');
  child.stdout.destroy();
  child.unref();
  (child.stdin as Socket).unref();
  return {
    watch: (group) => void child.stdin.write(`+${group}\n`),
    forget: (group) => void child.stdin.write(`-${group}\n`),
  };
}

let reaper: Promise<Reaper> | undefined;

export function theReaper(): Promise<Reaper> {
  return (reaper ??= startReaper());
}
