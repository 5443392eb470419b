// What one task of a job array does on its node.
import { SOLVERS } from '../../../solver/registry.js';
import { JournalWriter } from '../../store/journal.js';
import { Results } from '../../store/results.js';
import { Executor } from '../execute.js';
import { readTask } from './submission.js';

/** Returns why it gave up, if it did. */
export async function runTask(
  folder: string,
  name: string,
  index: number,
  signal: AbortSignal,
): Promise<string | undefined> {
  const { runs, ...settings } = readTask(folder, name, index);
  const stale = runs.find(
    ({ configuration }) =>
      configuration.kind === 'built-in' && SOLVERS.get(configuration.solver)?.revision !== configuration.revision,
  );
  if (stale) {
    throw new Error(
      `the solver ${stale.configuration.solver} has changed since this task was submitted; submit the sweep again`,
    );
  }
  // A task that Slurm starts again reads only what it wrote itself, so a thousand tasks do not each read everything.
  const prefix = `${name}-${index}`;
  const results = new Results().update(folder, `${prefix}-`);
  const executor = new Executor({ ...settings, folder, results, signal, journal: new JournalWriter(folder, prefix) });
  try {
    await executor.add(runs.filter((run) => (results.settled.find(run)?.status ?? 'error') === 'error'));
    await executor.wait(true);
    return executor.trouble;
  } finally {
    await executor.close();
  }
}
