// A sweep's lower bounds: proved once per instance, while no run is under way, and kept as certificates.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkBound } from '../../solver/bound/certificate.js';
import type { Notify } from '../../solver/warnings.js';
import { storedObjective, type PlannedRun } from '../experiment/recipe.js';
import { storedInstance } from '../store/instances.js';
import { writeWhole } from '../system/files.js';
import { plural } from '../text/numbers.js';
import { withThreads } from './background.js';

/** Names a bound, and its file. */
export function boundKey({ configuration, instance }: PlannedRun): string {
  return storedObjective(configuration.objective) ? `${instance.id}.${configuration.objective}` : instance.id;
}

const certificatePath = (folder: string, run: PlannedRun): string => join(folder, 'bounds', `${boundKey(run)}.json`);

/** A stored certificate is checked again, and one that fails is replaced. */
function storedBound(folder: string, run: PlannedRun): number | undefined {
  try {
    const certificate: unknown = JSON.parse(readFileSync(certificatePath(folder, run), 'utf8'));
    const checked = checkBound(storedInstance(folder, run.instance.id, run.configuration.objective), certificate);
    return checked.valid && checked.objective === run.configuration.objective ? checked.cost : undefined;
  } catch {
    return undefined;
  }
}

export interface BoundsOptions {
  readonly threads: number;
  readonly signal?: AbortSignal;
  readonly notify?: Notify;
}

/** The bounds that the runs need, by `boundKey`. After an abort, some are missing. */
export async function proveBounds(
  folder: string,
  runs: readonly PlannedRun[],
  { threads, signal, notify }: BoundsOptions,
): Promise<Map<string, number>> {
  const bounds = new Map<string, number>();
  const lacking: PlannedRun[] = [];
  for (const [key, run] of new Map(
    runs.filter(({ configuration }) => configuration.bounds).map((run) => [boundKey(run), run]),
  )) {
    const bound = storedBound(folder, run);
    if (bound === undefined) lacking.push(run);
    else bounds.set(key, bound);
  }
  if (lacking.length === 0) return bounds;
  notify?.(`Proving lower bounds for ${plural(new Set(lacking.map(({ instance }) => instance.id)).size, 'instance')}`);
  await withThreads(Math.min(threads, lacking.length), signal, (run) =>
    Promise.all(
      lacking.map(async (planned) => {
        const input = {
          instance: storedInstance(folder, planned.instance.id, planned.configuration.objective),
          options: { objective: planned.configuration.objective },
        };
        const { lowerBound, certificate } = await run('bound', input);
        writeWhole(certificatePath(folder, planned), `${JSON.stringify(certificate)}\n`);
        bounds.set(boundKey(planned), lowerBound);
      }),
    ),
  ).catch((error: unknown) => {
    if (!signal?.aborted) throw error;
  });
  return bounds;
}
