// The harness's side of one module process: it starts it, hands it runs, and says why it ended.
import type { SpawnOptions } from 'node:child_process';
import { NO_INPUTS } from '../../modules/input-log.js';
import { packageFile } from '../../system/package.js';
import { overMemoryLimit, SolverProcess, type Allowance } from '../solver-process.js';
import { termsOf, type Task } from '../task.js';
import type { Watchdog } from '../watchdog.js';
import type { Finished, Message, ProcessSetup, Reply, Request } from './messages.js';
import { writeToStderr } from './output.js';

interface Death {
  readonly kind: 'died';
  readonly error: string;
  /** Whether earlier runs in the process may be the cause, through a leak or damaged native memory. */
  readonly mayBeInherited: boolean;
}

/** As in a worker thread. A main thread has a quarter of it, which deep recursion would notice. */
const STACK_KB = 3900;
/** No process can be started in so short a run, so looking for children would only slow the sweep down. */
const BRIEF_SECONDS = 0.001;
/** How V8 begins its report on a full heap. The error of the run says it more briefly. */
const HEAP_REPORT = /<--- Last few GCs --->|FATAL ERROR: .*(out of memory|Allocation failed)/;

function nodeFlags(memoryLimit: number | undefined): string[] {
  // V8 collects garbage in time for the limit only if it knows it.
  const heap = memoryLimit
    ? [`--max-old-space-size=${Math.ceil(memoryLimit / 2 ** 20)}`]
    : process.execArgv.filter((flag) => /^--max[-_].*[-_]size=/.test(flag));
  return [`--stack-size=${STACK_KB}`, ...heap];
}

export class ModuleProcess {
  /** The id of the input set of its last run. */
  inputs = NO_INPUTS;
  /** Resolves once it and its children are gone. */
  readonly ended: Promise<Death>;
  isAlive = true;
  readonly process: SolverProcess;
  private runs = 0;
  private heartbeats = 0;
  /** The search's time at the last heartbeat. Undefined until the module is loaded. */
  private clock?: number;
  private helpers: readonly number[] = [];
  private cores = 1;
  private hung?: string;
  private heapIsFull = false;
  private onReply?: (reply: Reply | Death) => void;
  private solver = '';

  constructor(
    private readonly setup: ProcessSetup,
    private readonly allowance: Allowance,
    cwd?: string,
  ) {
    const { memoryLimit } = allowance;
    const command = [process.execPath, ...nodeFlags(memoryLimit), packageFile('dist/bundle/module-host.js')];
    const options = { cwd, stdio: ['ignore', 'pipe', 'pipe', 'ipc'], serialization: 'advanced' } satisfies SpawnOptions;
    this.process = new SolverProcess(command, options, allowance, memoryLimit !== undefined);
    const { child } = this.process;
    for (const stream of [child.stdout, child.stderr]) stream?.on('data', (chunk: Buffer) => this.forward(chunk));
    child.on('message', (message: Message) => this.receive(message));
    child.on('exit', () => (this.isAlive = false));
    this.ended = new Promise<Death>((done) => {
      child.on('close', (code, signal) => done(this.describeDeath(code, signal)));
      // Once it has started, a failure to send shows as its exit.
      child.on('error', ({ message }) => {
        const error = `the process of ${this.solver} could not start${cwd ? ` in ${cwd}` : ''}: ${message}`;
        if (child.pid === undefined) done({ kind: 'died', error, mayBeInherited: false });
      });
    }).then((death) => {
      this.isAlive = false;
      this.onReply?.(death);
      return death;
    });
  }

  private forward(chunk: Buffer): void {
    if (this.heapIsFull) return;
    const report = HEAP_REPORT.exec(chunk.toString('latin1'));
    this.heapIsFull = report !== null;
    writeToStderr(chunk.subarray(0, report?.index));
  }

  private receive(message: Message): void {
    this.heartbeats++;
    if (message.kind === 'heartbeat') this.clock = message.seconds;
    else if (message.kind === 'loaded') [this.clock, this.helpers] = [0, message.helpers];
    else if (message.kind === 'warm') {
      this.process.sample('processes');
      this.process.cpu.restart();
    } else {
      this.process.unwatch();
      const reply = message.kind === 'finished' ? this.withChildren(message) : message;
      if (!this.process.isOverMemory) this.onReply?.(reply);
    }
  }

  /** Adds what only the harness sees: the run's other threads, its children, and whether any of those is still there. */
  private withChildren(reply: Finished): Finished {
    const { result } = reply;
    const { cpu, memory } = this.process;
    if ('usage' in result && result.elapsed < BRIEF_SECONDS && !this.allowance.memoryLimit) return reply;
    const hasLeftovers = this.process
      .sample(cpu.hasThreads ? 'threads' : 'processes')
      .some((pid) => !this.helpers.includes(pid));
    const settled = reply.settled && !hasLeftovers;
    if (!('usage' in result)) return { ...reply, settled, result: { ...result, peakMemory: memory.peak } };
    const { waited, stopped } = cpu.usage(this.cores);
    const { cpu: own = 0, waited: ofSearch = 0 } = result.usage;
    // The search's thread also waits while its own children have the core.
    const longestWait = Math.max(waited, ofSearch - cpu.childSeconds);
    const usage = { cpu: own + cpu.childSeconds, waited: longestWait, stopped };
    return { ...reply, settled, result: { ...result, usage, peakMemory: memory.peak } };
  }

  private describeDeath(code: number | null, signal: string | null): Death {
    const died = (error: string, isOwnDoing = false): Death => ({
      kind: 'died',
      error,
      mayBeInherited: !isOwnDoing && this.runs > 1,
    });
    const { solver } = this;
    const { memoryLimit } = this.allowance;
    if (this.hung) return died(this.hung, true);
    if (memoryLimit && (this.heapIsFull || this.process.isOverMemory)) {
      return died(overMemoryLimit(solver, memoryLimit));
    }
    if (this.heapIsFull) {
      return died(`${solver} ran out of memory: it filled Node's heap, whose size "memoryLimit" sets`);
    }
    if (signal === 'SIGKILL') {
      return died(`${solver} was killed by SIGKILL, as happens when the machine is out of memory`);
    }
    if (signal !== null) return died(`${solver} crashed with ${signal}`);
    return died(`the process of ${solver} exited with code: ${code}`, true);
  }

  /** Never rejects. */
  run(task: Task, watchdog: Watchdog): Promise<Reply | Death> {
    const isFirst = this.runs++ === 0;
    this.solver = task.recipe.solver;
    this.cores = task.cores ?? 1;
    this.clock &&= 0;
    this.process.cpu.restart();
    this.process.watch();
    const reply = new Promise<Reply | Death>((done) => (this.onReply = done));
    this.process.child.send?.({ task, setup: isFirst ? this.setup : undefined } satisfies Request, () => {});
    const watched = {
      timeLimit: termsOf(task).timeLimit,
      heartbeats: () => this.heartbeats,
      clock: () => this.clock,
      isStopped: () => this.process.cpu.isStopped,
      onHung: (how: string) => {
        const hint =
          this.clock !== undefined ? 'does every loop end when run.step() is false?' : 'it was still loading';
        this.hung ??= `${this.solver} hung: ${how}; ${hint}`;
        void this.kill();
      },
    };
    return watchdog.during(watched, reply);
  }

  kill(): Promise<Death> {
    const { tree } = this.process;
    if (this.isAlive && process.platform === 'win32') tree?.terminate();
    else if (this.isAlive) tree?.kill();
    this.isAlive = false;
    return this.ended;
  }
}
