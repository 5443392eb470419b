// One run of an outside program, never through a shell.
import { join } from 'node:path';
import which from 'which';
import { formatValue } from '../../../solver/parameters.js';
import {
  argumentsFor,
  environmentOf,
  fillPlaceholders,
  findExecutable,
  programRevision,
} from '../../config/program.js';
import type { Program } from '../../experiment/experiment.js';
import { configurationId, runId } from '../../experiment/recipe.js';
import { redactor } from '../../folder/environment.js';
import { storedInstance } from '../../store/instances.js';
import { writeWhole } from '../../system/files.js';
import { restoreHome } from '../../system/home.js';
import { mapValues } from '../../system/maps.js';
import { hasProc } from '../../system/processes.js';
import { sharedReaper, type Reaper } from '../../system/reaper.js';
import { overMemoryLimit, SolverProcess } from '../solver-process.js';
import { failure, termsOf, type Outcome, type Task } from '../task.js';
import type { Watchdog } from '../watchdog.js';
import { Listener } from './listener.js';
import { RunScratch } from './scratch.js';
import { supervise } from './supervise.js';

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

/**
 * Output into a pipe is held back in a buffer, where a sequence would be timed late, or lost. These variables turn that
 * off, or leave it to C's buffers, which coreutils' stdbuf empties at each line.
 */
const UNBUFFERED = { PYTHONUNBUFFERED: '1', GFORTRAN_UNBUFFERED_PRECONNECTED: 'y', PERLIO: ':stdio' };
let lineBuffered: string[] | undefined;

function unbuffered(command: readonly string[]): { command: string[]; env: NodeJS.ProcessEnv } {
  const stdbuf = lineBuffered ? null : hasProc && which.sync('stdbuf', { nothrow: true });
  lineBuffered ??= stdbuf ? [stdbuf, '-oL', '--'] : [];
  // stdbuf preloads a library, at which a program built with AddressSanitizer would refuse to start.
  const ASAN_OPTIONS = `verify_asan_link_order=0:${process.env.ASAN_OPTIONS ?? ''}`;
  return { command: [...lineBuffered, ...command], env: { ...UNBUFFERED, ASAN_OPTIONS } };
}

interface Place {
  readonly folder: string;
  readonly cpus: readonly number[];
  readonly watchdog: Watchdog;
  readonly signal: AbortSignal;
}

interface Prepared extends Place {
  readonly log: string;
  readonly reaper: Reaper;
  readonly scratch: RunScratch;
  readonly listener: Listener;
}

/** The files of a run that ends in an error are kept. */
export async function runProgram(program: Program, task: Task, place: Place): Promise<Outcome> {
  const { recipe, seed, unstored } = task;
  const id = runId(configurationId(recipe), task.instance, seed) + (unstored ? '-replay' : '');
  const instance = storedInstance(place.folder, task.instance, recipe.objective);
  const redact = redactor(Object.values(environmentOf(program)));
  const reaper = await sharedReaper();
  const scratch = new RunScratch(place.folder, id, instance, task.instance, reaper);
  const listener = new Listener(instance, termsOf(task), redact);
  let failed = true;
  try {
    const outcome = await observe(program, task, { ...place, log: `logs/${id}.log`, reaper, scratch, listener });
    failed = 'status' in outcome;
    return outcome;
  } finally {
    scratch.finish(failed && !place.signal.aborted ? redact : undefined);
  }
}

async function observe(program: Program, task: Task, prepared: Prepared): Promise<Outcome> {
  const { folder, log, cpus, reaper, scratch, listener, signal } = prepared;
  const { solver, parameters, revision, budget } = task.recipe;
  const assertUnchanged = (): void => {
    if (programRevision(program, parameters) === revision) return;
    throw new Error(`the program of ${solver} has changed since this run was planned`);
  };
  assertUnchanged();
  const fill = filler(task, scratch);
  const { command, env } = unbuffered([findExecutable(program), ...argumentsFor(program, parameters).map(fill)]);
  const options = { cwd: program.folder, env: { ...env, ...mapValues(environmentOf(program), fill) } };
  signal.throwIfAborted();

  const start = performance.now();
  const clock = (): number => Math.round((performance.now() - start) * 1000) / 1e6;
  const allowance = { cpus, memoryLimit: budget.memory, reaper };
  const started = new SolverProcess(command, { ...options, stdio: ['ignore', 'pipe', 'pipe'] }, allowance, true);
  const end = await supervise(started, { ...prepared, ...termsOf(task), clock, exitCodes: program.exitCodes ?? [] });
  assertUnchanged();

  const remark = listener.finish(end.cutOff);
  if (!signal.aborted) writeWhole(join(folder, log), listener.logContent());
  const { seconds, usage } = end;
  const peakMemory = started.memory.peak;
  const error = started.isOverMemory ? overMemoryLimit(solver, budget.memory as number) : (listener.error ?? end.error);
  if (error === undefined) return { ...listener.found(), seconds, elapsed: seconds, usage, peakMemory, remark };
  const files = scratch.isUsed ? `${log} and ${scratch.name}` : log;
  return { ...failure(`${error} (see ${files})`), seconds, cpuSeconds: usage.cpu, peakMemory };
}
