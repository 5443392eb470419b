// One run of an outside program, in a process group of its own and never through a shell.
import { spawn, type ChildProcessByStdio } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Readable } from 'node:stream';
import { formatValue } from '../../solver/parameters.js';
import { renumbered, toCsplib, toMinizinc } from '../../solver/problem/formats/write.js';
import type { Program } from '../experiment.js';
import { writeWhole } from '../files.js';
import { Stopwatch } from '../run/clock.js';
import type { Task } from '../run/worker.js';
import { storedInstance } from '../store/manifest.js';
import { statusOf, type Outcome } from '../store/record.js';
import { GRACE_MS, killSession, signalGroup, theReaper } from './groups.js';
import { Listener } from './listener.js';
import { fillPlaceholders, findExecutable, programRevision } from './program.js';

function argumentsOf({ command }: Program, { recipe, instance: id, seed }: Task, folder: string): string[] {
  const input = (ending: string, write: typeof toCsplib): string => {
    const path = resolve(folder, 'inputs', `${id}.${ending}`);
    const text = write(renumbered(storedInstance(folder, id)));
    // An earlier run may have changed its copy.
    if (!existsSync(path) || readFileSync(path, 'utf8') !== text) writeWhole(path, text);
    return path;
  };
  const valueOf = (name: string): string => {
    if (name === 'instance') return input('txt', toCsplib);
    if (name === 'instanceDzn') return input('dzn', toMinizinc);
    const timeLimit = recipe.budget.limit;
    const values = { ...recipe.parameters, seed, timeLimit, timeLimitMs: Math.ceil(timeLimit * 1000) };
    return formatValue(values[name as keyof typeof values]);
  };
  return command.slice(1).map((argument) => fillPlaceholders(argument, valueOf));
}

interface Exit {
  /** When the program ended or was told to. */
  readonly seconds: number;
  readonly error?: string;
}

/** Follows the program until its whole group has ended. */
function supervise(
  child: ChildProcessByStdio<null, Readable, Readable>,
  listener: Listener,
  clock: () => number,
  timeLimit: number,
  signal: AbortSignal,
): Promise<Exit> {
  return new Promise((done, fail) => {
    const timers: NodeJS.Timeout[] = [];
    const after = (ms: number, act: () => void): void => void timers.push(setTimeout(act, ms));
    const kill = (name: NodeJS.Signals): void => void (child.pid !== undefined && signalGroup(child.pid, name));
    let exit: Exit | undefined;
    let signalled = false;
    let endedAlone = false;
    const terminate = (): void => {
      exit ??= { seconds: clock() };
      signalled = true;
      kill('SIGTERM');
      after(GRACE_MS, () => kill('SIGKILL'));
    };
    after(timeLimit * 1000 + GRACE_MS, terminate);
    signal.addEventListener('abort', terminate);
    child.stderr.on('data', (chunk: Buffer) => listener.log(chunk));
    child.stdout.on('data', (chunk: Buffer) => {
      listener.hear(chunk, clock());
      if (exit || (listener.error === undefined && !listener.reachedTarget)) return;
      exit = { seconds: clock() };
      after(listener.error === undefined ? GRACE_MS : 0, terminate);
    });
    child.on('error', fail);
    child.on('exit', (code, cause) => {
      endedAlone = !signalled && code === 0;
      const how = cause ? `was killed by ${cause}` : `ended with exit code ${code}`;
      exit ??= { seconds: clock(), error: code === 0 ? undefined : `the program ${how}` };
      if (endedAlone) kill('SIGKILL');
      else killSession(child.pid as number);
      // A child that left the group may hold the pipes open for ever.
      after(GRACE_MS, () => setImmediate(() => [child.stdout, child.stderr].forEach((pipe) => pipe.destroy())));
    });
    child.on('close', () => {
      timers.forEach(clearTimeout);
      signal.removeEventListener('abort', terminate);
      if (endedAlone) listener.finish();
      done(exit ?? { seconds: clock() });
    });
  });
}

export async function runProgram(
  program: Program,
  task: Task,
  { folder, id, signal }: { folder: string; id: string; signal: AbortSignal },
): Promise<Outcome> {
  const { recipe, lowerBound } = task;
  if (programRevision(program, recipe.parameters) !== recipe.revision) {
    throw new Error(`the program of ${recipe.solver} has changed since this run was planned`);
  }
  const listener = new Listener(storedInstance(folder, task.instance), lowerBound ?? 0);
  const [executable, args] = [findExecutable(program), argumentsOf(program, task, folder)];
  const reaper = await theReaper();
  signal.throwIfAborted();

  const start = performance.now();
  const child = spawn(executable, args, {
    cwd: program.folder,
    detached: true,
    stdio: ['ignore', 'pipe', 'pipe'],
    windowsHide: true,
  });

  if (child.pid !== undefined) reaper.watch(child.pid);
  const stopwatch = new Stopwatch(() => undefined);
  const pulses = setInterval(() => stopwatch.pulse(), 200);
  const clock = (): number => Math.round((performance.now() - start) * 1000) / 1e6;
  const exit = await supervise(child, listener, clock, recipe.budget.limit, signal).finally(() => {
    clearInterval(pulses);
    if (child.pid !== undefined) reaper.forget(child.pid);
  });

  const { disturbed } = stopwatch.stop();
  const log = join('logs', `${id}.log`);
  if (!signal.aborted) writeWhole(join(folder, log), listener.logContent());
  const error = listener.error ?? exit.error;
  if (error !== undefined) return { status: 'error', error: `${error} (see ${log})`, seconds: exit.seconds, trace: [] };
  const { trace, line } = listener;
  const seconds = Math.max(exit.seconds, trace.at(-1)?.[0] ?? 0);
  // A line printed just after the limit shows what the program had, but cannot make the run a success.
  const inTime = trace.findLast(([time]) => time <= recipe.budget.limit);
  return { status: statusOf(inTime?.[2], lowerBound), seconds, disturbed, trace, line };
}
