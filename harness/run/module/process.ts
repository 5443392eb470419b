// The harness's side of one module process: it starts it, hands it runs, and says why it ended.
import { spawn, type ChildProcess } from 'node:child_process';
import { NO_INPUTS } from '../../modules/input-log.js';
import { GRACE_MS, ProcessTree, type Reaper } from '../../system/groups.js';
import { canMeasureMemory, MemoryMeter, offerToOomKiller } from '../../system/memory-meter.js';
import { packageFile } from '../../system/package.js';
import { overMemoryLimit, timeLimitOf, type Task } from '../task.js';
import type { Watchdog } from '../watchdog.js';
import type { Message, ProcessSetup, Reply, Request } from './messages.js';
import { writeToStderr } from './output.js';

interface Death {
  readonly kind: 'died';
  readonly error: string;
  /** Whether earlier runs in the process may be the cause, through a leak or damaged native memory. */
  readonly mayBeInherited: boolean;
}

/** As in a worker thread. A main thread has a quarter of it, which deep recursion would notice. */
const STACK_KB = 3900;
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
  private readonly child: ChildProcess;
  private readonly meter?: MemoryMeter;
  private runs = 0;
  private heartbeats = 0;
  private searches = 0;
  private hung?: string;
  private heapIsFull = false;
  private onReply?: (reply: Reply | Death) => void;
  private solver = '';

  constructor(
    private readonly setup: ProcessSetup,
    private readonly memoryLimit: number | undefined,
    cwd: string | undefined,
    reaper: Reaper,
  ) {
    this.child = spawn(process.execPath, [...nodeFlags(memoryLimit), packageFile('dist/bundle/module-host.js')], {
      cwd,
      // In a group of its own, its children can be ended with it.
      detached: process.platform !== 'win32',
      stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
      serialization: 'advanced',
      windowsHide: true,
    });
    const { child } = this;
    const { pid } = child;
    if (pid !== undefined) {
      reaper.watch(pid);
      offerToOomKiller(pid);
      if (memoryLimit && canMeasureMemory) this.meter = new MemoryMeter(pid, memoryLimit);
    }
    for (const stream of [child.stdout, child.stderr]) stream?.on('data', (chunk: Buffer) => this.forward(chunk));
    child.on('message', (message: Message) => this.receive(message));
    child.on('exit', () => {
      this.isAlive = false;
      this.meter?.stop();
      new ProcessTree(pid as number).kill();
      reaper.forget(pid as number);
      // A child that left the session may hold the pipes open for ever.
      setTimeout(() => [child.stdout, child.stderr].forEach((pipe) => pipe?.destroy()), GRACE_MS).unref();
    });
    this.ended = new Promise<Death>((done) => {
      child.on('close', (code, signal) => done(this.describeDeath(code, signal)));
      // Once it has started, a failure to send shows as its exit.
      child.on('error', ({ message }) => {
        const error = `the process of ${this.solver} could not start${cwd ? ` in ${cwd}` : ''}: ${message}`;
        if (pid === undefined) done({ kind: 'died', error, mayBeInherited: false });
      });
    }).then((death) => {
      this.isAlive = false;
      this.onReply?.(death);
      return death;
    });
  }

  /** The most that it has used so far, where it has a limit. */
  get peakMemory(): number | undefined {
    return this.meter?.peak;
  }

  private forward(chunk: Buffer): void {
    if (this.heapIsFull) return;
    const report = HEAP_REPORT.exec(chunk.toString('latin1'));
    this.heapIsFull = report !== null;
    writeToStderr(chunk.subarray(0, report?.index));
  }

  private receive(message: Message): void {
    this.heartbeats++;
    if (message.kind === 'search') this.searches++;
    else if (message.kind !== 'heartbeat') {
      this.meter?.sample();
      if (!this.meter?.exceeded) this.onReply?.(message);
    }
  }

  private describeDeath(code: number | null, signal: string | null): Death {
    const died = (error: string, isOwnDoing = false): Death => ({
      kind: 'died',
      error,
      mayBeInherited: !isOwnDoing && this.runs > 1,
    });
    const { solver, memoryLimit } = this;
    if (this.hung) return died(this.hung, true);
    if (memoryLimit && (this.heapIsFull || this.meter?.exceeded)) return died(overMemoryLimit(solver, memoryLimit));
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
    this.searches = isFirst ? 0 : 1;
    const reply = new Promise<Reply | Death>((done) => (this.onReply = done));
    this.child.send?.({ task, setup: isFirst ? this.setup : undefined } satisfies Request, () => {});
    const watched = {
      timeLimit: timeLimitOf(task),
      heartbeats: () => this.heartbeats,
      searches: () => this.searches,
      onHung: (how: string) => {
        const hint = this.searches > 0 ? 'does every loop end when run.step() is false?' : 'it was still loading';
        this.hung ??= `${this.solver} hung: ${how}; ${hint}`;
        void this.kill();
      },
    };
    return watchdog.during(watched, reply);
  }

  kill(): Promise<Death> {
    const { pid } = this.child;
    if (this.isAlive && pid !== undefined) {
      if (process.platform === 'win32') new ProcessTree(pid).terminate();
      else this.child.kill('SIGKILL');
    }
    this.isAlive = false;
    return this.ended;
  }
}
