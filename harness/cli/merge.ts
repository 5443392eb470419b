import { refuseClashes } from '../report/files/clashes.js';
import { existingManifest, readManifest } from '../store/manifest.js';
import { mergeFolders } from '../store/merge.js';
import { openFolder } from '../studies/registry.js';
import { keepEarlierReports } from '../sweep/earlier-study.js';
import { reportOn } from '../sweep/reports.js';
import { defineCommand } from './command.js';
import { flag, path, positionals, required } from './flags.js';
import { PRINT_FLAGS, printReport, refreshReports } from './report.js';
import { notify } from './terminal.js';

export const merge = defineCommand(
  (command) =>
    command
      .positional('folders', { ...positionals('The folders of the shards'), demandOption: true })
      .options({ ...flag('out', 'The folder to merge into (required)', path), ...PRINT_FLAGS })
      .example('$0 merge out/shard-* --out out/sweep', 'After "run --shard I/N --out out/shard-I"'),
  async ({ folders, out, ...flags }) => {
    const target = required(out, '--out');
    refuseClashes(target);
    if (!existingManifest(target)) keepEarlierReports(target, readManifest(folders[0]).experiment, notify);
    await mergeFolders(folders, target, notify);
    const report = reportOn(openFolder(target));
    await refreshReports(report, flags);
    printReport(report, flags);
  },
);
