// Cleans up after a harness that was killed. reaper-process.ts does the work.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import type { Socket } from 'node:net';
import { packageFile } from './package.js';

/** A process tree, or the path of a temporary folder. */
export type Leftover = readonly [leader: number, mark: string] | string;

export interface Reaper {
  watch(item: Leftover): void;
  forget(item: Leftover): void;
}

export type ReaperMessage = readonly [keyof Reaper, Leftover];

async function startReaper(): Promise<Reaper> {
  const child = spawn(process.execPath, [packageFile('dist/harness/system/reaper-process.js')], {
    detached: true,
    windowsHide: true,
    stdio: ['pipe', 'pipe', 'ignore'],
  });
  child.stdin.on('error', () => {});
  child.on('exit', () => (reaper = undefined));
  // Its start-up must not compete with the first timed run.
  await once(child.stdout, 'readable');
  child.stdout.destroy();
  child.unref();
  (child.stdin as Socket).unref();
  const send = (...message: ReaperMessage): void => void child.stdin.write(`${JSON.stringify(message)}\n`);
  return { watch: (item) => send('watch', item), forget: (item) => send('forget', item) };
}

let reaper: Promise<Reaper> | undefined;

export function sharedReaper(): Promise<Reaper> {
  return (reaper ??= startReaper());
}
