// Generated instances, kept between commands. A series is the same in every release, so a copy never goes stale.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Instance } from '../../solver/problem/instance.js';
import type { Notify } from '../../solver/warnings.js';
import { writeWhole } from '../system/files.js';
import { sha256 } from '../system/hash.js';
import { formatCount, plural } from '../text/numbers.js';
import { cacheFolder } from '../system/home.js';
import { generateSeries, sizeOfSeries, type SeriesOptions } from './generated.js';

const PROGRESS_EVERY_MS = 2000;
/** A series with more option flags than this would take many megabytes, and is not cached. */
const MOST_FLAGS = 1e6;

/** The file is a checksum and a line of JSON. A missing or damaged file counts as absent. */
function readSeries(path: string): Instance[] | undefined {
  try {
    const [checksum, json] = readFileSync(path, 'utf8').split('\n');
    return sha256(json) === checksum ? (JSON.parse(json) as Instance[]) : undefined;
  } catch {
    return undefined;
  }
}

function writeSeries(path: string, instances: readonly Instance[]): void {
  const json = JSON.stringify(instances);
  try {
    writeWhole(path, `${sha256(json)}\n${json}\n`);
  } catch {
    // A read-only home, as on some clusters, only costs the time to generate again.
  }
}

function generateWithProgress(options: SeriesOptions, notify: Notify): Instance[] {
  const total = sizeOfSeries(options);
  notify(`Generating ${plural(total, 'instance')} of ${options.cars} cars`);
  const instances: Instance[] = [];
  let shownAt = performance.now();
  const onProgress = (): void => {
    if (performance.now() - shownAt < PROGRESS_EVERY_MS) return;
    shownAt = performance.now();
    notify(`${formatCount(instances.length)}/${formatCount(total)} instances`);
  };
  for (const instance of generateSeries({ ...options, onProgress })) {
    onProgress();
    instances.push(instance);
  }
  return instances;
}

/** A dry run reads the cache, but does not `keep` a new series. */
export function cachedSeries(options: SeriesOptions, notify: Notify, keep = true): Instance[] {
  const path = join(cacheFolder('generated'), `${sha256(JSON.stringify(options)).slice(0, 16)}.txt`);
  const cached = readSeries(path);
  if (cached) return cached;
  const instances = generateWithProgress(options, notify);
  if (keep && instances.length * options.configurations * options.options <= MOST_FLAGS) writeSeries(path, instances);
  return instances;
}
