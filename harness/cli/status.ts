import { messageOf } from '../../solver/problem/errors.js';
import { arrangeRuns } from '../analysis/table-runs.js';
import { gridLines, prose } from '../report/formats/plain-text.js';
import { damageWarning, warningsOf } from '../report/prose/warnings.js';
import { describeQueue, queuedTasks } from '../run/slurm/client.js';
import { submissionNames } from '../run/slurm/submission.js';
import { liveHolders } from '../store/lock.js';
import { openFolder, studyOf } from '../studies/registry.js';
import { formatCount, plural } from '../text/numbers.js';
import { defineCommand } from './command.js';
import { JSON_FLAG, SWEEP_FOLDER } from './flags.js';
import { print, terminalWidth } from './terminal.js';

function queueOf(folder: string): string | undefined {
  const names = submissionNames(folder);
  try {
    const tasks = queuedTasks(names);
    const jobs = [...new Set(tasks.map(({ job }) => job))];
    return names.length === 0 ? undefined : describeQueue(tasks) + (jobs.length > 0 ? ` (job ${jobs.join(', ')})` : '');
  } catch (error) {
    return `unknown, because ${messageOf(error)}`;
  }
}

async function showStatus(folder: string, json: boolean | undefined): Promise<void> {
  const opened = openFolder(folder);
  const { experiment } = opened.manifest;
  const { results: runs } = opened;
  const { damage } = runs;
  const health = opened.health();
  const { total, finished, missing, starved, suspended, open } = health;
  const running = (await liveHolders(folder)).map(({ pid, host }) => `process ${pid} on ${host}`);
  const queue = queueOf(folder);
  if (json) {
    return print(
      JSON.stringify({
        name: experiment.name,
        total,
        finished,
        errors: health.errors.length,
        missing,
        starved,
        suspended,
        damage,
        running,
        queue,
        open,
      }),
    );
  }

  const tables = experiment.tables.map((table) => {
    const { rows, instances } = arrangeRuns(experiment, { ...table, pool: false }, runs);
    const planned = rows.length * table.seeds.length * instances.length;
    const done = rows.reduce((count, row) => count - row.missing - row.errors, planned);
    const seeds = rows.reduce((least, row) => Math.min(least, row.seeds.length), Infinity);
    return [table.name, `${done}/${planned}`, `${seeds}/${table.seeds.length}`];
  });

  const lines = [
    `${experiment.name}: ${formatCount(finished)} of ${plural(total, 'run')} finished, ${plural(health.errors.length, 'error')}, ${formatCount(missing)} missing.`,
    running.length > 0 ? `Running: ${running.join('; ')}.` : queue === undefined && 'Not running.',
    queue !== undefined && `Slurm queue: ${queue}.`,
    ...[...warningsOf({ ...health, missing: 0 }, opened.remedies), ...damageWarning(damage)].map(({ text }) => text),
  ];
  print(
    [
      ...prose(
        lines.filter((line) => line !== false),
        terminalWidth(),
      ),
      '',
      ...(studyOf(experiment).exploratory
        ? prose(opened.additions().chapters?.[0].lead ?? [], terminalWidth())
        : gridLines(
            { header: ['table', 'runs', 'seeds finished by every configuration'], rows: tables },
            terminalWidth(),
          )),
    ].join('\n'),
  );
}

export const status = defineCommand(
  (command) =>
    command
      .positional('folder', SWEEP_FOLDER)
      .options(JSON_FLAG)
      .example('$0 status out/sweep', 'Finished runs, errors and the Slurm queue'),
  ({ folder, json }) => showStatus(folder, json),
);
