// The process in which a user's module runs, one run at a time. Whatever the module does can end only this process.
import { existsSync } from 'node:fs';
import { searchWith, type ModuleOptions, type SolverModule } from '../../../solver/module.js';
import type { Instance } from '../../../solver/problem/instance.js';
import { checkedSolution, type Searched } from '../../../solver/solve.js';
import { ModuleCopy } from '../../modules/copy.js';
import { unwatched, watchingFiles } from '../../modules/file-access.js';
import { InputTracker } from '../../modules/input-tracker.js';
import { describeUserError, importModule, noteImports } from '../../modules/loader.js';
import { storedInstance } from '../../store/instances.js';
import type { Observation } from '../../store/referee.js';
import { ProcessTree } from '../../system/process-tree.js';
import { failure, searchOptions, termsOf, type Failure, type Task } from '../task.js';
import { timed } from '../timed.js';
import { warmUps } from '../warm-up.js';
import type { Message, ProcessSetup, Reply, Request } from './messages.js';
import { redirectOutput } from './output.js';
import { withPendingWork } from './pending-async.js';

/** Each heartbeat wakes the harness. */
const HEARTBEAT_MS = 100;

// The channel and the flags are carseq's. A module sees a process without them, as under plain Node.
const send: (message: Message) => void = (process.send as NonNullable<typeof process.send>).bind(process);
delete process.send;
process.execArgv = [];

let lastHeartbeat = { at: 0, work: 0 };

/** Without a time limit only work is progress, or a loop that does none would never end. */
function heartbeat(seconds: number, work: number, hasTimeLimit: boolean): void {
  const now = performance.now();
  if (now - lastHeartbeat.at < HEARTBEAT_MS || (!hasTimeLimit && work === lastHeartbeat.work)) return;
  lastHeartbeat = { at: now, work };
  send({ kind: 'heartbeat', seconds });
}

/** Runs share an instance, so a search that sorts its classes in place would change the later ones. */
function frozen<T>(value: T): T {
  if (typeof value !== 'object' || Object.isFrozen(value)) return value;
  Object.values(value as object).forEach(frozen);
  return Object.freeze(value);
}

class Host {
  private readonly tracker: InputTracker;
  private solver?: Promise<unknown>;
  private settled = true;
  /** Every search starts in it, wherever an earlier one went. */
  private workingFolder?: string;

  constructor(
    private readonly setup: ProcessSetup,
    { recipe, unstored }: Task,
  ) {
    const isStored = 'folder' in setup && !unstored;
    this.tracker = new InputTracker(
      setup.layout,
      isStored ? new ModuleCopy(setup.folder, String(recipe.revision)) : undefined,
    );
  }

  private returnToWorkingFolder(): void {
    if (this.workingFolder !== undefined && process.cwd() !== this.workingFolder) process.chdir(this.workingFolder);
  }

  private optionsOf(task: Task): ModuleOptions {
    const { setup } = this;
    const hasTimeLimit = termsOf(task).timeLimit < Infinity;
    const onPulse = (seconds: number, work: number): boolean => {
      heartbeat(seconds, work, hasTimeLimit);
      return 'stopFile' in setup && unwatched(() => existsSync(setup.stopFile));
    };
    return { ...searchOptions(task, onPulse), initial: 'initial' in setup ? setup.initial : undefined };
  }

  private async warmUpAndSearch(task: Task, instance: Instance): Promise<Observation> {
    const isFirst = !this.solver;
    const solver = (await (this.solver ??= importModule(this.setup.layout))) as SolverModule;
    this.workingFolder ??= process.cwd();
    if (isFirst) {
      send({ kind: 'loaded', helpers: unwatched(() => new ProcessTree(process.pid, 'no mark').descendants()) });
    }
    const search = async (more?: Partial<ModuleOptions>): Promise<Searched> => {
      this.returnToWorkingFolder();
      this.tracker.beginSearch();
      const found = await searchWith(solver, instance, { ...this.optionsOf(task), ...more });
      return found.sequence ? checkedSolution(task.recipe.solver, instance, task.recipe.objective, found) : found;
    };
    // With the run's own seed, so that no other seed's fault can cost this run. Its own shows in the timed search.
    for (const timeLimit of task.unstored ? [] : warmUps('module')) {
      await withPendingWork(() => search({ timeLimit }));
      send({ kind: 'heartbeat', seconds: 0 });
    }
    if (isFirst) send({ kind: 'warm' });
    const { result, fault, settled } = await withPendingWork(() => timed(task, search));
    this.settled = settled;
    if (fault) throw fault.error;
    return result as Observation;
  }

  /** An edit cannot spoil a run that is not stored. */
  private editSeenBy({ unstored }: Task): Reply | undefined {
    if (unstored) return undefined;
    const name = this.tracker.firstEdited();
    if (name !== undefined) return { kind: 'edited', name };
    return this.tracker.isCodeEdited ? { kind: 'code edited' } : undefined;
  }

  async run(task: Task): Promise<Reply> {
    const edit = this.solver ? undefined : this.editSeenBy(task);
    if (edit) return edit;
    const { setup } = this;
    const instance = frozen(
      'folder' in setup ? storedInstance(setup.folder, task.instance, task.recipe.objective) : setup.instance,
    );
    const search = (): Promise<Observation | Failure> =>
      this.warmUpAndSearch(task, instance)
        .catch((error: unknown) => failure(describeUserError(error)))
        .finally(() => {
          noteImports();
          this.returnToWorkingFolder();
        });
    const result = await watchingFiles(this.tracker, search);
    return (
      this.editSeenBy(task) ?? { kind: 'finished', result, inputs: this.tracker.finishRun(), settled: this.settled }
    );
  }
}

let host: Host | undefined;

async function answer({ task, setup }: Request): Promise<Reply> {
  try {
    return await (host ??= new Host(setup as ProcessSetup, task)).run(task);
  } catch (error) {
    return { kind: 'finished', result: failure(error), inputs: [], settled: false };
  }
}

redirectOutput();
process.on('message', (request: Request) => void answer(request).then(send));
process.on('disconnect', () => process.exit());
