// The arguments of sbatch.
import { join } from 'node:path';
import type { SlurmConfig } from '../../config/schema.js';
import { restoreHome } from '../../system/home.js';
import { submissionFolder } from './submission.js';

/** The partition that sbatch will use: its last option counts, then the environment, and else the default one. */
export function partitionOf({ partition, options = [] }: SlurmConfig): string | undefined {
  const given = options.flatMap((option, i) => {
    const match = /^(?:--part(?:i(?:t(?:i(?:on?)?)?)?)?(?:=|$)|-p)(.*)$/.exec(option);
    return match ? match[1].trim() || options[i + 1] : [];
  });
  return given.at(-1) ?? partition ?? (process.env.SBATCH_PARTITION || undefined);
}

export function sbatchArguments(
  config: SlurmConfig,
  folder: string,
  name: string,
  tasks: number,
  minutes: number,
): string[] {
  const { partition, account, memory: mem, cpus = 1, maxRunning, options = [] } = config;
  const given = Object.entries({ partition, account, mem }).flatMap(([option, value]) =>
    value === undefined ? [] : `--${option}=${value}`,
  );
  const home = submissionFolder(folder, name);
  // The last of two equal options wins: the user's may replace the first few, but not those that we depend on.
  return [
    '--nodes=1',
    '--ntasks=1',
    `--cpus-per-task=${cpus}`,
    `--time=${minutes}`,
    '--open-mode=append',
    `--output=${home.replaceAll('%', '%%')}/task-%a.log`,
    ...given,
    ...options.map(restoreHome),
    '--parsable',
    `--job-name=${name}`,
    `--array=0-${tasks - 1}${maxRunning ? `%${maxRunning}` : ''}`,
    `--chdir=${home}`,
    join(home, 'job.sh'),
  ];
}
