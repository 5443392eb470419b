// A sweep's lower bounds: proved once per instance, before the timed runs, and kept as certificates.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkCertificate } from '../../solver/bound/certificate.js';
import { writeWhole } from '../system/files.js';
import { storedInstance } from '../store/manifest.js';
import { withThreads } from './background.js';
import type { PlannedRun } from '../experiment/plan.js';

const certificatePath = (folder: string, id: string): string => join(folder, 'bounds', `${id}.json`);

/** A stored certificate is checked again, and one that fails is replaced. */
function storedBound(folder: string, id: string): number | undefined {
  try {
    const verdict = checkCertificate(
      storedInstance(folder, id),
      JSON.parse(readFileSync(certificatePath(folder, id), 'utf8')),
    );
    return verdict.valid ? verdict.stalls : undefined;
  } catch {
    return undefined;
  }
}

export interface BoundsOptions {
  readonly threads: number;
  readonly signal?: AbortSignal;
  readonly notify?: (message: string) => void;
}

/** The bounds that the runs need, by instance id. After an abort, some are missing. */
export async function proveBounds(
  folder: string,
  runs: readonly PlannedRun[],
  { threads, signal, notify }: BoundsOptions,
): Promise<Map<string, number>> {
  const bounds = new Map<string, number>();
  const lacking: string[] = [];
  for (const id of new Set(runs.filter(({ setup }) => setup.bounds).map(({ instance }) => instance.id))) {
    const bound = storedBound(folder, id);
    if (bound === undefined) lacking.push(id);
    else bounds.set(id, bound);
  }
  if (lacking.length === 0) return bounds;
  notify?.(`Proving lower bounds for ${lacking.length} instance${lacking.length > 1 ? 's' : ''}`);
  await withThreads(Math.min(threads, lacking.length), signal, (run) =>
    Promise.all(
      lacking.map(async (id) => {
        const { lowerBound, certificate } = await run('bound', { instance: storedInstance(folder, id) });
        writeWhole(certificatePath(folder, id), `${JSON.stringify(certificate)}\n`);
        bounds.set(id, lowerBound);
      }),
    ),
  ).catch((error: unknown) => {
    if (!signal?.aborted) throw error;
  });
  return bounds;
}
