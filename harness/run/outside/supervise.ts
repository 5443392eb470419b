// Follows an outside program until all its processes have ended.
import { TIME_GRACE } from '../../../solver/timekeeper.js';
import type { Usage } from '../../system/cpu-meter.js';
import { TERMINATION_MS } from '../../system/process-tree.js';
import { hasProc } from '../../system/processes.js';
import type { SolverProcess } from '../solver-process.js';
import type { Watchdog } from '../watchdog.js';
import type { Listener } from './listener.js';

interface End {
  /** When the program ended or was told to. */
  readonly seconds: number;
  readonly usage: Usage;
  readonly error?: string;
}

interface Supervision {
  readonly listener: Listener;
  readonly watchdog: Watchdog;
  readonly clock: () => number;
  readonly timeLimit: number;
  readonly cores: number;
  readonly exitCodes: readonly number[];
  readonly signal: AbortSignal;
}

/** How SAT and ASP solvers say what they found. */
const RESULT_CODES = [10, 20, 30];
/** Most of the grace is for a program that stops by its own clock, and the rest for one that prints on SIGTERM. */
const TERMINATE_AT = 1 + 0.8 * TIME_GRACE;

function describeExit(code: number | null, cause: string | null, declared: readonly number[]): string | undefined {
  if (code === null) return `the program was killed by ${cause}`;
  if (code === 0 || declared.includes(code)) return undefined;
  const hint = RESULT_CODES.includes(code)
    ? `; if that is normal for it, give it "exitCodes: [${[...declared, code].join(', ')}]"`
    : '';
  return `the program ended with exit code ${code}${hint}`;
}

/** `cutOff` is whether a signal ended the program, from us or from elsewhere. */
export function supervise(program: SolverProcess, supervision: Supervision): Promise<End & { cutOff: boolean }> {
  const { listener, watchdog, clock, timeLimit, cores, exitCodes, signal } = supervision;
  const { child, tree } = program;
  return new Promise((done, fail) => {
    child.on('error', fail);
    if (!tree) return;
    const timers: NodeJS.Timeout[] = [];
    const after = (ms: number, act: () => void): void => void timers.push(setTimeout(act, ms));
    // The first of these ends the run: a wrong sequence, the goal, the limit, the exit. What follows cannot make it an error.
    let end: End | undefined;
    let [cutOff, exited] = [false, false];
    const endNow = (error?: string): End => {
      program.sample();
      return { seconds: clock(), usage: hasProc ? program.cpu.usage(cores) : {}, error };
    };
    const terminate = (): void => {
      if (exited || cutOff) return;
      end ??= endNow();
      cutOff = true;
      tree.terminate();
      after(TERMINATION_MS, () => tree.kill());
    };
    // A short program is soon gone.
    program.sample('nothing');
    program.watch();
    after(1000 * (TERMINATE_AT * timeLimit - clock()), terminate);
    signal.addEventListener('abort', terminate);
    listener.onDecided = () => {
      end ??= endNow();
      after(listener.error === undefined ? TERMINATION_MS : 0, terminate);
    };
    child.stderr?.on('data', (chunk: Buffer) => listener.readStderr(chunk));
    child.stdout?.on('data', (chunk: Buffer) => listener.readStdout(chunk, clock(), watchdog.lastPause));
    // The pipe closes before the process is reaped, so this is the last look at its times.
    child.stdout?.on('end', () => program.sample());
    child.on('exit', (code, cause) => {
      exited = true;
      listener.catchUp();
      end ??= endNow(describeExit(code, cause, exitCodes));
      cutOff ||= code === null;
    });
    child.on('close', () => {
      listener.onDecided = undefined;
      timers.forEach(clearTimeout);
      signal.removeEventListener('abort', terminate);
      done({ ...(end as End), cutOff });
    });
  });
}
