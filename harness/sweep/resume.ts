// What a sweep checks before it makes a run: which stored runs still count, and whether this system can keep its limits.
import { InputError } from '../../solver/problem/errors.js';
import { warn, type Notify } from '../../solver/warnings.js';
import { hasMemoryLimit, type Materials } from '../experiment/experiment.js';
import { recheckInputs } from '../store/module-inputs.js';
import { Results } from '../store/results.js';
import { canMeasureMemory } from '../system/memory-meter.js';
import { firstFew } from '../text/numbers.js';
import { checkByReplay, replayWarnings } from './replay-check.js';

interface Options {
  readonly folder: string;
  readonly threads: number;
  readonly signal?: AbortSignal;
  readonly notify?: Notify;
}

export function refuseUnenforcedLimit({ experiment, configs }: Materials): void {
  if (!hasMemoryLimit(experiment) || canMeasureMemory) return;
  throw InputError.at(configs[0].file, undefined, 'memoryLimit can be enforced only on Linux; remove it to run here');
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
  await checkByReplay(folder, experiment, results, { threads, signal });
  for (const warning of replayWarnings(folder, experiment)) warn(notify, warning);
  return results;
}
