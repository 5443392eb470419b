import { MAX_SEED } from '../../solver/solve.js';
import { loadExperiment } from '../config/load.js';
import { parseDuration, parseWork } from '../config/values.js';
import { unshownAdvice } from '../folder/shown-advice.js';
import { refuseClashes } from '../report/files/clashes.js';
import { warningTexts } from '../report/model.js';
import { asTuning } from '../studies/tuning/config.js';
import { RecordedRace } from '../studies/tuning/race/recorded-race.js';
import { describeSpace, TUNING_FILES } from '../studies/tuning/report/chapter.js';
import { spaceFactsOf } from '../studies/tuning/report/findings.js';
import { DEFAULT_RUNS, summaryOf } from '../studies/tuning/summary.js';
import { defineCommand } from './command.js';
import { flag, JSON_FLAG, positional, whole } from './flags.js';
import { printReport } from './report.js';
import { folderOf, overridesOf, runStudy, STUDY_FLAGS } from './sweeping.js';
import { notify, print } from './terminal.js';

export const tune = defineCommand(
  (command) =>
    command
      .positional('config', positional('A YAML or JSON file, whose grid is the space'))
      .options({
        ...flag('budget', 'The wall-clock time for the whole tuning, such as 8h', parseDuration),
        ...flag(
          'max-runs',
          `The runs for the whole tuning; default ${DEFAULT_RUNS} if there is no --budget`,
          parseWork,
        ),
        ...flag('seed', 'For sampling configurations and holding out instances; default 1', whole(0, MAX_SEED)),
        ...JSON_FLAG,
        ...STUDY_FLAGS,
      })
      .example('$0 tune space.yaml --out out/tune --budget 8h', 'Overnight; a larger budget goes on from there')
      .example('$0 run out/tune/best.yaml', 'Run the winner'),
  async (flags) => {
    const loaded = loadExperiment(flags.config, { ...overridesOf(flags), ...asTuning(flags.seed ?? 1) }, notify);
    loaded.axes?.forEach((line) => notify(line));
    const space = spaceFactsOf(new RecordedRace(loaded.experiment));
    if (flags['dry-run']) {
      const folder = folderOf(loaded.experiment.name, flags);
      refuseClashes(folder, TUNING_FILES);
      unshownAdvice(folder, loaded.advice).forEach(notify);
      return print(describeSpace(space));
    }
    notify(describeSpace(space, !flags.json));
    const runs = flags['max-runs'] ?? (flags.budget === undefined ? DEFAULT_RUNS : undefined);
    const report = await runStudy(loaded, { ...flags, 'max-runs': runs });
    if (!report) return;
    const summary = summaryOf(report);
    if (summary.config === null) process.exitCode ??= 1;
    if (!flags.json) return void printReport(report, flags);
    warningTexts(report).forEach(notify);
    print(JSON.stringify(summary));
  },
);
