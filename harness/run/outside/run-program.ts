// One run of an outside program, in a process group of its own and never through a shell.
import crossSpawn from 'cross-spawn';
import { join } from 'node:path';
import { formatValue } from '../../../solver/parameters.js';
import {
  argumentsFor,
  environmentOf,
  fillPlaceholders,
  findExecutable,
  programRevision,
} from '../../config/program.js';
import type { Program } from '../../experiment/experiment.js';
import { redactor } from '../../folder/environment.js';
import type { Redact } from '../../folder/redact-files.js';
import { storedInstance } from '../../store/instances.js';
import { sequenceFields, type RunResult } from '../../store/record.js';
import { statusWithin } from '../../store/status.js';
import { CpuMeter, SAMPLE_MS } from '../../system/cpu-meter.js';
import { writeWhole } from '../../system/files.js';
import { restoreHome } from '../../system/home.js';
import { sharedReaper } from '../../system/groups.js';
import { canMeasureMemory, MemoryMeter, offerToOomKiller } from '../../system/memory-meter.js';
import { hasProc } from '../../system/processes.js';
import { calibrationSeconds } from '../calibration.js';
import { Stopwatch } from '../clock.js';
import { overMemoryLimit, type Task } from '../task.js';
import { Listener } from './listener.js';
import { RunScratch } from './scratch.js';
import { supervise, type Child } from './supervise.js';

/** Fills the placeholders of an argument, or of a variable of the environment. */
function filler({ recipe, seed }: Task, scratch: RunScratch): (text: string) => string {
  const valueOf = (name: string): string => {
    if (name === 'instance') return scratch.instancePath();
    if (name === 'instanceDzn') return scratch.minizincPath();
    if (name === 'scratch') return scratch.emptyFolder();
    const timeLimit = recipe.budget.limit;
    const values = {
      objective: recipe.objective,
      ...recipe.parameters,
      seed,
      timeLimit,
      timeLimitMs: Math.ceil(timeLimit * 1000),
    };
    return restoreHome(formatValue(values[name as keyof typeof values]));
  };
  return (text) => restoreHome(fillPlaceholders(text, valueOf));
}

/** A runtime's helper threads, such as a compiler's, make a program with one search thread look a little larger. */
function coresUsed(meter: CpuMeter | undefined, seconds: number): number | undefined {
  if (!meter || (meter.seconds < 1.25 * seconds + 0.1 && meter.demandSeconds < 1.5 * seconds + 0.3)) return undefined;
  return Number((meter.demandSeconds / seconds).toFixed(1));
}

interface Place {
  readonly folder: string;
  readonly id: string;
  readonly signal: AbortSignal;
}

/** The files of a run that ends in an error are kept. */
export async function runProgram(program: Program, task: Task, place: Place): Promise<RunResult> {
  const { folder, id, signal } = place;
  const instance = storedInstance(folder, task.instance, task.recipe.objective);
  const scratch = new RunScratch(folder, id, instance, task.instance, await sharedReaper());
  const redact = redactor(Object.values(environmentOf(program)));
  let failed = true;
  try {
    const result = await runWithScratch(program, task, place, scratch, redact);
    failed = result.status === 'error';
    return result;
  } finally {
    scratch.finish(failed && !signal.aborted ? redact : undefined);
  }
}

async function runWithScratch(
  program: Program,
  task: Task,
  { folder, id, signal }: Place,
  scratch: RunScratch,
  redact: Redact,
): Promise<RunResult> {
  const { recipe, lowerBound } = task;
  const assertUnchanged = (): void => {
    if (programRevision(program, recipe.parameters) === recipe.revision) return;
    throw new Error(`the program of ${recipe.solver} has changed since this run was planned`);
  };
  assertUnchanged();
  const instance = storedInstance(folder, task.instance, recipe.objective);
  const listener = new Listener(instance, recipe.objective, lowerBound ?? 0, redact);
  const fill = filler(task, scratch);
  const [executable, args] = [findExecutable(program), argumentsFor(program, recipe.parameters).map(fill)];
  const variables = Object.entries(environmentOf(program)).map(([name, value]) => [name, fill(value)]);
  const reaper = await sharedReaper();
  signal.throwIfAborted();

  const paceSeconds = calibrationSeconds();
  const start = performance.now();
  // On Windows, a batch file needs cmd.exe and its quoting, and a detached one loses its output.
  const child = crossSpawn(executable, args, {
    cwd: program.folder,
    env: { ...process.env, ...Object.fromEntries(variables) },
    detached: process.platform !== 'win32',
    stdio: ['ignore', 'pipe', 'pipe'],
    windowsHide: true,
  }) as Child;

  const { pid } = child;
  // First, since a short program is soon gone.
  const memory = pid !== undefined && canMeasureMemory ? new MemoryMeter(pid, recipe.budget.memory) : undefined;
  if (pid !== undefined) {
    reaper.watch(pid);
    offerToOomKiller(pid);
  }

  const meter = pid !== undefined && hasProc ? new CpuMeter(pid) : undefined;
  const stopwatch = new Stopwatch(() => ({ cpu: meter?.seconds, waiting: meter?.waitingSeconds }));
  const pulses = setInterval(() => {
    stopwatch.pulse();
    meter?.sample(SAMPLE_MS / 2);
  }, SAMPLE_MS);
  const clock = (): number => Math.round((performance.now() - start) * 1000) / 1e6;
  const { exitCodes = [] } = program;
  const exit = await supervise(child, {
    listener,
    meter,
    memory,
    clock,
    timeLimit: recipe.budget.limit,
    exitCodes,
    signal,
  }).finally(() => {
    clearInterval(pulses);
    memory?.stop();
    if (pid !== undefined) reaper.forget(pid);
  });

  const { cpuSeconds, waited, disturbed } = stopwatch.stop(
    meter?.heldSeconds ?? (clock() < (2 * SAMPLE_MS) / 1000 ? 0 : undefined),
  );
  const [peakMemory, cores] = [memory?.peak, coresUsed(meter, clock())];
  assertUnchanged();
  const remark = listener.finish(exit.cutOff);
  const log = `logs/${id}.log`;
  if (!signal.aborted) writeWhole(join(folder, log), listener.logContent());
  const overLimit = memory?.exceeded ? overMemoryLimit(recipe.solver, recipe.budget.memory as number) : undefined;
  const error = overLimit ?? listener.error ?? exit.error;
  if (error !== undefined) {
    const files = scratch.isUsed ? `${log} and ${scratch.name}` : log;
    return {
      status: 'error',
      error: `${error} (see ${files})`,
      seconds: exit.seconds,
      cpuSeconds,
      peakMemory,
      trace: [],
    };
  }
  const { trace, sequence } = listener;
  const seconds = Math.max(exit.seconds, trace.at(-1)?.[0] ?? 0);
  return {
    status: statusWithin(trace, recipe.budget, lowerBound),
    seconds,
    cpuSeconds,
    waited,
    paceSeconds,
    peakMemory,
    cores,
    disturbed,
    remark,
    counters: listener.counters.toObject(),
    trace,
    ...(sequence && sequenceFields(instance, sequence, recipe.objective)),
  };
}
