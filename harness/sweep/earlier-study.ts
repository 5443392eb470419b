// A folder may serve a sweep and then a tuning, which share their runs. Neither may cost the other its reports.
import { constants, copyFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { warn, type Notify } from '../../solver/warnings.js';
import { kindOf, type Experiment } from '../experiment/experiment.js';
import { historyFolder, OwnFiles } from '../folder/own-files.js';
import { isSweepFolder } from '../folder/sweep-folder.js';
import { existingManifest } from '../store/manifest.js';
import { makeFolder } from '../system/files.js';
import { WARNINGS } from '../text/warnings.js';

/** Comes before `next` replaces the folder's manifest. */
export function keepEarlierReports(folder: string, next: Experiment, notify?: Notify): void {
  const earlier = existingManifest(folder)?.experiment;
  // Only a comparison leaves reports without a manifest.
  const kind = earlier ? kindOf(earlier) : 'comparison';
  const own = new OwnFiles(folder);
  if (kind === kindOf(next) || !own.exists || (!earlier && isSweepFolder(folder))) return;
  const copy = historyFolder(folder, kind);
  const names = own.keepAll();
  for (const name of names) {
    makeFolder(dirname(join(copy, name)));
    copyFileSync(join(folder, name), join(copy, name), constants.COPYFILE_FICLONE);
  }
  if (names.length > 0) {
    warn(notify, WARNINGS.otherStudy(folder, kind, kindOf(next), copy));
  }
}
