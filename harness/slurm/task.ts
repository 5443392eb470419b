// What one task of a job array does on its node.
import { SOLVERS } from '../../solver/registry.js';
import { isOutside } from '../experiment.js';
import { executeRuns, type Ending } from '../run/execute.js';
import { idOf } from '../run/plan.js';
import { JournalWriter } from '../store/journal.js';
import { Results } from '../store/results.js';
import { readTask } from './submission.js';

export async function runTask(folder: string, name: string, index: number, signal: AbortSignal): Promise<Ending> {
  const { runs, ...settings } = readTask(folder, name, index);
  const stale = runs.find(({ setup }) => !isOutside(setup) && SOLVERS.get(setup.solver)?.revision !== setup.revision);
  if (stale) {
    throw new Error(
      `the solver ${stale.setup.solver} has changed since this task was submitted; submit the sweep again`,
    );
  }
  // A task that Slurm starts again reads only what it wrote itself, so a thousand tasks do not each read everything.
  const prefix = `${name}-${index}`;
  const results = new Results().update(folder, `${prefix}-`);
  const todo = runs.filter((run) => (results.runs.get(idOf(run))?.status ?? 'error') === 'error');
  return executeRuns(todo, { ...settings, folder, results, signal, journal: new JournalWriter(folder, prefix) });
}
