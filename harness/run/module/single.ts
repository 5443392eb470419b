// The searches of `carseq solve`, each in a module's process. Like replays, they have no warm-up and are not stored.
import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseSequence } from '../../../solver/problem/formats/sequence-text.js';
import type { Instance } from '../../../solver/problem/instance.js';
import { DEFAULT_OBJECTIVE } from '../../../solver/problem/objective.js';
import { checkedSolution, timeLimitIn, type Solution, type SolveOptions } from '../../../solver/solve.js';
import { improvementOf } from '../../../solver/timekeeper.js';
import type { ModuleSources } from '../../modules/sources.js';
import { judgeRun } from '../../store/referee.js';
import { removeTemporary } from '../../system/files.js';
import { sharedReaper } from '../../system/reaper.js';
import { termsOf, type Task } from '../task.js';
import { Watchdog } from '../watchdog.js';
import type { Finished } from './messages.js';
import { ModuleProcess } from './process.js';

/** `use` gets a function that searches with a seed, and one that ends all searches with their best sequences. */
export async function withModuleSearches<T>(
  layout: ModuleSources,
  instance: Instance,
  options: SolveOptions,
  use: (search: (seed: number) => Promise<Solution>, stopAll: () => void) => Promise<T>,
): Promise<T> {
  const { solver = layout.entry, parameters = {}, objective = DEFAULT_OBJECTIVE, initial, target } = options;
  const budget = { unit: 'work', limit: options.workLimit ?? Infinity } as const;
  const recipe = { solver, kind: 'module', revision: '', parameters, budget, bounds: false, objective } as const;
  const [reaper, watchdog] = [await sharedReaper(), new Watchdog()];
  const scratch = mkdtempSync(join(tmpdir(), 'carseq-'));
  reaper.watch(scratch);
  const stopFile = join(scratch, 'stop');
  const hosts: ModuleProcess[] = [];

  const search = async (seed: number): Promise<Solution> => {
    const host = new ModuleProcess({ layout, instance, initial, stopFile }, { cpus: [], reaper });
    hosts.push(host);
    const task: Task = {
      recipe,
      instance: '',
      seed,
      lowerBound: target,
      unstored: { timeLimit: timeLimitIn(options) },
    };
    const reply = await host.run(task, watchdog);
    if (reply.kind === 'died') throw new Error(reply.error);
    const { result } = reply as Finished;
    const {
      error,
      line,
      trace,
      late,
      seconds = 0,
      work = 0,
      counters = {},
    } = 'usage' in result ? judgeRun(result, termsOf(task)) : result;
    if (line === undefined) {
      throw new Error(error ?? `${solver} reported no sequence${late ? ' within its limit' : ''}`);
    }
    const improvements = trace.map(([at, spent, cost]) => improvementOf(at, spent ?? 0, cost, objective));
    const found = { sequence: parseSequence(line), seconds, work, improvements, counters };
    return checkedSolution(solver, instance, objective, found);
  };
  try {
    return await use(search, () => writeFileSync(stopFile, ''));
  } finally {
    watchdog.close();
    await Promise.all(hosts.map((host) => host.kill()));
    removeTemporary(scratch);
    reaper.forget(scratch);
  }
}
