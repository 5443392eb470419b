// What a sweep would do, without doing it.
import { LIMITS } from '../../solver/problem/limits.js';
import { warn } from '../../solver/warnings.js';
import { TOO_MANY_ROWS } from '../config/grid.js';
import type { LoadedExperiment } from '../config/load.js';
import { countRuns, Workload } from '../experiment/plan.js';
import { unshownAdvice } from '../folder/shown-advice.js';
import { refuseClashes } from '../report/files/clashes.js';
import { Cluster } from '../run/slurm/cluster.js';
import { studyOf } from '../studies/registry.js';
import { estimate, type Estimate } from '../sweep/estimate.js';
import { planner } from '../sweep/loop.js';
import { runsThatCount } from '../sweep/resume.js';
import type { SweepOptions } from '../sweep/sweep.js';
import { formatDuration, formatNumber, plural } from '../text/numbers.js';
import { WARNINGS } from '../text/warnings.js';
import { describePlan, describeSubmission } from './sweep-progress.js';
import { notify, onInterrupt } from './terminal.js';

/** So many runs of a table that is only counted stand for all. */
const STAND_INS = 100_000;

function describeEstimate({ seconds, bytes, from, unknown }: Estimate, budget = Infinity): string[] {
  const [low, likely, high] = seconds.map((one) => formatDuration(Math.min(one, budget)));
  const disk = bytes < 1e9 ? `${formatNumber(bytes / 1e6, 2)} MB` : `${formatNumber(bytes / 1e9, 2)} GB`;
  const sources = [
    from.stored > 0 && plural(from.stored, 'stored run'),
    from.pilot > 0 && `a pilot of ${plural(from.pilot, 'short run')}`,
  ].filter(Boolean);
  const names = unknown.join(', ');
  const expected = `Expected${names && `, without ${names}`}: ${likely} (${low} to ${high}) and ${disk} on disk, from ${sources.join(' and ')}.`;
  return [
    ...(sources.length > 0 ? [expected] : []),
    ...(names ? [`No run of ${names} tells its time. --pilot runs modules and programs for a few seconds.`] : []),
  ];
}

export async function dryRun(
  loaded: LoadedExperiment,
  options: SweepOptions & { threads: number; pilot?: boolean },
): Promise<string> {
  refuseClashes(options.folder);
  unshownAdvice(options.folder, loaded.advice).forEach(notify);
  const results = runsThatCount(loaded, options, true);
  const [{ nextBatch }] = studyOf(loaded.experiment).stages(
    loaded.experiment,
    { folder: options.folder, results },
    options,
  );
  const plan = planner(nextBatch, results, options)();
  if (options.slurm) return describeSubmission(plan, new Cluster(loaded, results, options).plan(plan.todo));

  const todo = Workload.of(plan.todo);
  let { total } = plan;
  const runs = plan.todo.slice(0, options.maxRuns);
  for (const table of loaded.counted) {
    let stored = 0;
    for (const run of results.nextSerial > 0 ? table.plannedRuns() : []) {
      if ((results.find(run)?.status ?? 'error') !== 'error') stored++;
    }
    let wanted = Math.min(STAND_INS, table.runs - stored);
    for (const run of table.plannedRuns()) {
      if (wanted-- === 0) break;
      runs.push(run);
    }
    total += table.runs;
    todo.add(table.budget, table.runs - stored);
    if (table.rows > LIMITS.rows) warn(notify, WARNINGS.gridTooLarge(table.rows, TOO_MANY_ROWS));
  }
  const most = plan.last ? '' : ` The whole pool has ${plural(countRuns(loaded.experiment), 'run')}.`;
  const counts = describePlan({ ...plan, total }, todo, options.threads) + most;
  if (runs.length === 0) return counts;
  const [count, signal] = [Math.min(todo.runs, options.maxRuns ?? Infinity), onInterrupt()];
  const expected = await estimate({ runs, count }, loaded, results, { ...options, signal });
  return [counts, ...(signal.aborted ? [] : describeEstimate(expected, options.budget))].join('\n');
}
