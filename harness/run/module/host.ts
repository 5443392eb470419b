// The process in which a user's module runs, one run at a time. Whatever the module does can end only this process.
import { existsSync } from 'node:fs';
import { searchWith, type ModuleOptions, type SolverModule } from '../../../solver/module.js';
import type { Instance } from '../../../solver/problem/instance.js';
import { ModuleCopy } from '../../modules/copy.js';
import { unwatched, watchingFiles } from '../../modules/file-access.js';
import { InputTracker } from '../../modules/input-tracker.js';
import { describeUserError, importModule, noteImports } from '../../modules/loader.js';
import { storedInstance } from '../../store/manifest.js';
import type { RunResult } from '../../store/record.js';
import { failure, searchOptions, type Search, type Task } from '../task.js';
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

let lastHeartbeat = 0;

function heartbeat(): void {
  if (performance.now() - lastHeartbeat < HEARTBEAT_MS) return;
  lastHeartbeat = performance.now();
  send({ kind: 'heartbeat' });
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
    { recipe, replay }: Task,
  ) {
    const isStored = 'folder' in setup && !replay;
    this.tracker = new InputTracker(
      setup.layout,
      isStored ? new ModuleCopy(setup.folder, String(recipe.revision)) : undefined,
    );
  }

  private returnToWorkingFolder(): void {
    if (this.workingFolder !== undefined && process.cwd() !== this.workingFolder) process.chdir(this.workingFolder);
  }

  private optionsOf(task: Task, onPulse: () => void): ModuleOptions {
    const { setup } = this;
    if ('folder' in setup) return searchOptions(task, onPulse);
    const isStopped = (): boolean => {
      onPulse();
      return unwatched(() => existsSync(setup.stopFile));
    };
    return { ...searchOptions(task, isStopped), initial: setup.initial };
  }

  private async warmUpAndSearch(task: Task, instance: Instance): Promise<RunResult> {
    const isFirst = !this.solver;
    const solver = (await (this.solver ??= importModule(this.setup.layout))) as SolverModule;
    this.workingFolder ??= process.cwd();
    const search = (onPulse: () => void, more?: Partial<ModuleOptions>): ReturnType<Search> => {
      this.returnToWorkingFolder();
      // In later runs the search begins at once.
      if (isFirst) send({ kind: 'search' });
      this.tracker.beginSearch();
      return searchWith(solver, instance, { ...this.optionsOf(task, onPulse), ...more });
    };
    // With the run's own seed, so that no other seed's fault can cost this run. Its own shows in the timed search.
    for (const timeLimit of task.replay ? [] : warmUps('module')) {
      await withPendingWork(() => search(heartbeat, { timeLimit }));
    }
    const { result, fault, settled } = await withPendingWork(() => timed(task, instance, search, heartbeat));
    this.settled = settled;
    if (fault) throw fault.error;
    return result as RunResult;
  }

  /** A replay stores nothing, so an edit cannot spoil a record. */
  private editSeenBy({ replay }: Task): Reply | undefined {
    if (replay) return undefined;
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
    const search = (): Promise<RunResult> =>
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
