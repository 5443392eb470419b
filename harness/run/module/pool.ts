// Makes the runs of users' modules, each in a process that no other run is using. A process serves one revision, and is
// kept for its next run as long as nothing has gone wrong in it.
import { resolve } from 'node:path';
import { InputLog, NO_INPUTS } from '../../modules/input-log.js';
import { pathOfInput } from '../../modules/inputs.js';
import { layOut } from '../../modules/layout.js';
import { removeTemporary } from '../../system/files.js';
import { sharedReaper } from '../../system/reaper.js';
import { getOrMake } from '../../system/maps.js';
import { failure, type Halt, type Outcome, type Task } from '../task.js';
import type { Watchdog } from '../watchdog.js';
import { ModuleProcess } from './process.js';

/** How often a run is begun, in ever new processes, before its module's files are taken to change all the time. */
const MOST_TRIES = 10;

function halt({ recipe: { solver }, unstored }: Task, faults: readonly string[]): Halt {
  const causes = faults.join(', ');
  return {
    halt: unstored
      ? `${solver} cannot be replayed, because ${causes}; the results folder has no copy, so replay it in its project as that was`
      : `Stopped, because ${causes}, and the runs of ${solver} would no longer be comparable. Undo the edit to resume, or run the config file again to repeat the runs that depend on it.`,
  };
}

export class ModulePool {
  private readonly logs = new Map<string, InputLog>();
  private readonly idle = new Map<string, ModuleProcess[]>();
  /** Each resolves once the process's checkout is removed too. */
  private readonly started = new Map<ModuleProcess, Promise<void>>();
  private closed = false;

  constructor(
    private readonly folder: string,
    private readonly watchdog: Watchdog,
    private readonly cwd?: string,
  ) {}

  private async start(log: InputLog, task: Task, cpus: readonly number[]): Promise<ModuleProcess | Halt> {
    const reaper = await sharedReaper();
    if (this.closed) throw new Error('the sweep has ended');
    const sources = log.copy.sources();
    const layout = sources ? layOut(log, sources, this.cwd) : { faults: [`${log.copy.listPath} is missing`] };
    if ('faults' in layout) return halt(task, layout.faults);
    const top = layout.checkout?.top;
    if (top) reaper.watch(top);
    const started = new ModuleProcess(
      { folder: resolve(this.folder), layout },
      { cpus, memoryLimit: task.recipe.budget.memory, reaper },
      this.cwd,
    );
    const cleanUp = (): void => {
      this.started.delete(started);
      if (!top) return;
      removeTemporary(top);
      reaper.forget(top);
    };
    this.started.set(started, started.ended.then(cleanUp));
    return started;
  }

  private haltAtEdit(log: InputLog, task: Task, name: string): Halt {
    return halt(task, [`${pathOfInput(log.copy.sources()?.root ?? '', name, this.cwd)} has changed`]);
  }

  async run(task: Task, cpus: readonly number[]): Promise<Outcome> {
    const { revision, budget, solver } = task.recipe;
    const log = getOrMake(this.logs, String(revision), () => new InputLog(this.folder, String(revision)));
    const idle = getOrMake(this.idle, `${revision} ${budget.memory} ${cpus.length}`, () => []);
    for (let tries = 1; tries <= MOST_TRIES; tries++) {
      // Moving a process to other CPUs takes longer than a short run.
      const nearest = idle.findIndex(({ process }) => process.cpus.join() === cpus.join());
      const [kept] = tries === 1 ? idle.splice(nearest, 1) : [];
      const host = kept?.isAlive ? kept : await this.start(log, task, cpus);
      if ('halt' in host) return host;
      host.process.moveTo(cpus);
      const reply = await host.run(task, this.watchdog);
      if (reply.kind !== 'finished' || !reply.settled) await host.kill();
      if (reply.kind === 'edited') return this.haltAtEdit(log, task, reply.name);
      if (reply.kind === 'died' && !reply.mayBeInherited) return { ...failure(reply.error), inputs: NO_INPUTS };
      if (reply.kind !== 'finished') continue;

      const set = task.unstored ? { id: NO_INPUTS } : log.extend(host.inputs, reply.inputs);
      if ('changed' in set) return this.haltAtEdit(log, task, set.changed);
      host.inputs = set.id;
      if (host.isAlive) idle.push(host);
      return { ...reply.result, inputs: set.id };
    }
    return { halt: `Stopped, because the files of ${solver} keep being written during its runs.` };
  }

  async close(): Promise<void> {
    this.closed = true;
    for (const host of this.started.keys()) void host.kill();
    await Promise.all(this.started.values());
  }
}
