// What a sweep checks before it makes a run: which stored runs still count, and whether this system can keep its limits.
import { InputError } from '../../solver/problem/errors.js';
import { type Notify } from '../../solver/warnings.js';
import { hasMemoryLimit, isTimed, type Materials } from '../experiment/experiment.js';
import { recheckInputs } from '../store/module-inputs.js';
import { Results } from '../store/results.js';
import { usableCores } from '../system/cores.js';
import { hasProc } from '../system/processes.js';
import { firstFew } from '../text/numbers.js';
import { checkByReplay } from './replay-check.js';

interface Options {
  readonly folder: string;
  readonly threads: number;
  readonly signal?: AbortSignal;
  readonly notify?: Notify;
}

/** `isLocal` is false where a cluster makes the runs. */
export function refuseUnkeptLimits({ experiment, configs }: Materials, isLocal: boolean): void {
  const fault = (cause: string): InputError => InputError.at(configs[0].file, undefined, cause);
  if (hasMemoryLimit(experiment) && !hasProc) {
    throw fault('memoryLimit can be enforced only on Linux; remove it to run here');
  }
  const available = usableCores(isTimed(experiment));
  for (const [solver, cores] of Object.entries((isLocal && experiment.cores) || {})) {
    if (cores > available) throw fault(`${solver} asks for ${cores} cores, but this machine offers ${available}`);
  }
}

/** The stored runs that count now. A dry run writes nothing. */
export function runsThatCount({ modules }: Materials, { folder, notify }: Options, isDryRun: boolean): Results {
  const { logs, changed } = recheckInputs(folder, modules);
  if (changed.length > 0) {
    const names = firstFew(changed, 5).join(', ');
    notify?.(`Changed since earlier runs read or looked for them: ${names}. Those runs no longer count.`);
  }
  if (!isDryRun) for (const log of logs.values()) log.save();
  return new Results(logs).update(folder);
}

export async function resume(materials: Materials, options: Options): Promise<Results> {
  const { experiment } = materials;
  const { folder, notify, threads, signal } = options;
  const results = runsThatCount(materials, options, false);
  const foundStale = await checkByReplay(folder, experiment, results, { threads, signal, notify });
  return foundStale ? runsThatCount(materials, options, false) : results;
}
