// A submission is one job array. Its folder under slurm/ holds all that its tasks need, even if the config file changes.
import { randomBytes } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Experiment } from '../../experiment/experiment.js';
import type { PlannedRun } from '../../experiment/recipe.js';
import { fromStoredPrograms, toStoredPrograms } from '../../store/stored-form.js';
import { writeWhole } from '../../system/files.js';
import { markHome, restoreHome, splitAtHome } from '../../system/home.js';
import { packageFile } from '../../system/package.js';
import { posixQuote } from '../../system/shell.js';

interface TaskPlan {
  readonly runs: readonly PlannedRun[];
  readonly programs: Experiment['programs'];
  readonly cores?: Experiment['cores'];
  readonly lowerBounds: ReadonlyMap<string, number>;
  readonly threads: number;
  readonly hangTimeout?: number;
  /** The working folder of the command that submitted it, which modules get too. */
  readonly cwd?: string;
}

interface TaskFile extends Omit<TaskPlan, 'runs' | 'lowerBounds'> {
  readonly configurations: Experiment['configurations'];
  readonly instances: Experiment['instances'];
  /** Indices of the configuration and the instance, and the seed. */
  readonly runs: readonly (readonly [number, number, number])[];
  readonly lowerBounds: readonly (readonly [string, number])[];
}

export const submissionFolder = (folder: string, name: string): string => resolve(folder, 'slurm', name);
const taskPath = (folder: string, name: string, index: number): string =>
  join(submissionFolder(folder, name), `task-${index}.json`);

/** Jobs are found by these names, so one that was submitted just before a crash is not lost from sight. */
export function submissionNames(folder: string): string[] {
  const path = join(folder, 'slurm');
  return existsSync(path) ? readdirSync(path).filter((name) => name.startsWith('carseq-')) : [];
}

function toFile(folder: string, { runs, lowerBounds, programs, cwd, ...rest }: TaskPlan): TaskFile {
  const configurations = new Map(
    [...new Set(runs.map(({ configuration }) => configuration))].map((configuration, i) => [configuration, i]),
  );
  const instances = new Map([...new Set(runs.map(({ instance }) => instance))].map((instance, i) => [instance, i]));
  return {
    ...rest,
    programs: toStoredPrograms(folder, programs),
    cwd: cwd && markHome(cwd),
    configurations: [...configurations.keys()],
    instances: [...instances.keys()],
    runs: runs.map(({ configuration, instance, seed }) => [
      configurations.get(configuration) as number,
      instances.get(instance) as number,
      seed,
    ]),
    lowerBounds: [...lowerBounds],
  };
}

/** Returns its name. */
export function writeSubmission(folder: string, tasks: readonly TaskPlan[]): string {
  const name = `carseq-${randomBytes(5).toString('hex')}`;
  tasks.forEach((task, index) => writeWhole(taskPath(folder, name, index), JSON.stringify(toFile(folder, task))));
  const command = [process.execPath, packageFile('dist/harness/cli/main.js'), 'task', resolve(folder), name]
    .map((word) =>
      splitAtHome(word)
        .map((part) => part && posixQuote(part))
        .join('"$HOME"'),
    )
    .join(' ');
  writeWhole(join(submissionFolder(folder, name), 'job.sh'), `#!/bin/sh\nexec ${command} "$SLURM_ARRAY_TASK_ID"\n`);
  return name;
}

export function readTask(folder: string, name: string, index: number): TaskPlan {
  const { configurations, instances, runs, lowerBounds, programs, cwd, ...rest } = JSON.parse(
    readFileSync(taskPath(folder, name, index), 'utf8'),
  ) as TaskFile;
  return {
    ...rest,
    programs: fromStoredPrograms(folder, programs),
    cwd: cwd && restoreHome(cwd),
    runs: runs.map(([configuration, instance, seed]) => ({
      configuration: configurations[configuration],
      instance: instances[instance],
      seed,
    })),
    lowerBounds: new Map(lowerBounds),
  };
}
