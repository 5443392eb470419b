// Keeps a folder's reports fresh while its runs come in, on so little CPU that timed runs do not notice.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Report } from '../report/model.js';
import { queuedTasks } from '../run/slurm/client.js';
import { submissionNames } from '../run/slurm/submission.js';
import { journalFiles } from '../store/journal.js';
import { liveHolders } from '../store/lock.js';
import { Results } from '../store/results.js';
import { formatCount, plural } from '../text/numbers.js';
import type { OpenedFolder } from './study.js';

const POLL_SECONDS = 2;
/** A pause is this many times the CPU time of the last refresh: the least for a small folder, the most from `runs` on. */
const PAUSE = { least: 10, most: 70, runs: 20_000 };
const RELOAD_SECONDS = { least: 3, most: 30 };

interface Watching {
  readonly openFolder: (folder: string, results: Results, running: boolean) => OpenedFolder;
  readonly reportOn: (opened: OpenedFolder) => Report;
  readonly write: (report: Report) => void;
  readonly signal: AbortSignal;
}

function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** Changes with each new run, and with the experiment. */
function stateOf(folder: string): string {
  return [join(folder, 'manifest.json'), ...journalFiles(folder)]
    .map((file) => statSync(file, { throwIfNoEntry: false })?.size)
    .join();
}

/** Whether a command is making the folder's runs. It does not ask Slurm, which this machine may lack. */
export async function isRunning(folder: string): Promise<boolean> {
  return (await liveHolders(folder)).length > 0;
}

export function pauseAfter(seconds: number, runs: number): number {
  return seconds * (PAUSE.least + (PAUSE.most - PAUSE.least) * Math.min(1, runs / PAUSE.runs));
}

/** The advice to resume a partial sweep is wrong while its runs come in. */
function asWatched(report: Report, reloadSeconds: number): Report {
  const { finished, total } = report.health;
  const text = `PARTIAL: ${formatCount(finished)} of ${plural(total, 'run')} finished so far.`;
  const warnings = report.warnings.map((warning) => (warning.kind === 'partial' ? { ...warning, text } : warning));
  return { ...report, warnings, reloadSeconds };
}

/** Returns the folder as it is once its sweep has ended with no run missing, or at the signal. */
export async function watchFolder(
  folder: string,
  { openFolder, reportOn, write, signal }: Watching,
): Promise<OpenedFolder> {
  let results = new Results();
  let [shown, due, queued, wasRunning, missing] = ['', 0, false, false, 0];
  for (let reloadSeconds = RELOAD_SECONDS.least; !signal.aborted;) {
    const running = await isRunning(folder);
    if (results.isOutOfDate) [results, shown] = [new Results(), ''];
    const state = stateOf(folder);
    const hasEnded = wasRunning && !running;
    if (hasEnded || performance.now() >= due) {
      const before = cpuSeconds();
      queued = queuedTasks(submissionNames(folder)).length > 0;
      // A sweep that is cut short writes a page of its own, which does not follow.
      if (state !== shown || hasEnded) {
        const report = reportOn(openFolder(folder, results, running || queued));
        missing = report.health.missing;
        if (running || queued || missing > 0) write(asWatched(report, reloadSeconds));
        shown = state;
      }
      const pause = pauseAfter(cpuSeconds() - before, results.nextSerial);
      reloadSeconds = Math.round(Math.min(RELOAD_SECONDS.most, Math.max(reloadSeconds, pause / 4)));
      due = performance.now() + 1000 * Math.max(pause, queued ? RELOAD_SECONDS.most : 0);
    }
    if (!running && !queued && missing === 0) break;
    wasRunning = running;
    await sleep(1000 * POLL_SECONDS, undefined, { signal }).catch(() => {});
  }
  return openFolder(folder, results, queued || (await isRunning(folder)));
}
