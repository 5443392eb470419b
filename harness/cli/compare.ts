import { compareFolders } from '../studies/comparison/compare.js';
import { defineCommand } from './command.js';
import { flag, objectiveFlag, path, positionals } from './flags.js';
import { PRINT_FLAGS, printReport, refreshReports, tablesOf } from './report.js';
import { commandLine, notify, print, sharesOutput } from './terminal.js';

export const compare = defineCommand(
  (command) =>
    command
      .positional('folders', {
        ...positionals('The folders of the sweeps; the reference is in the first'),
        demandOption: true,
      })
      .options({
        ...flag('out', 'The folder for the reports; default: only print the tables', path),
        ...PRINT_FLAGS,
        ...objectiveFlag('Compare all configurations by this cost'),
        'fail-on-slowdown': {
          type: 'boolean',
          describe:
            'Exit with 1 if a configuration is worse or mixed against its counterpart in the first folder, or has more errors',
        },
      })
      .example('$0 compare out/before out/after --out out/change', 'Did my change help?')
      .example('$0 compare out/main out/branch --fail-on-slowdown', 'For continuous integration'),
  async (flags) => {
    const { report, failures, unchecked } = compareFolders(flags.folders, flags.out, commandLine(), flags.objective);
    if (flags.out === undefined) print(tablesOf(report, flags));
    else {
      await refreshReports(report, flags);
      printReport(report, flags);
    }
    if (!flags['fail-on-slowdown']) return;
    if (!sharesOutput()) unchecked.forEach(notify);
    for (const failure of failures) notify(`Slowdown. ${failure}`);
    if (failures.length > 0) process.exitCode = 1;
  },
);
