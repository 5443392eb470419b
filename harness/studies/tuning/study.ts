// Automatic algorithm configuration: `carseq tune`. This file plugs it into the core. To follow a tuning, read:
// - config.ts and tuning.ts: from a config file to the configuration space that the manifest stores
// - space/: the points of that space, and how they are sampled
// - split.ts and stages.ts: training and test instances, and how the budget is shared between race and validation
// - race/: which runs to make next (race.ts), and the record of those decisions (recorded-race.ts)
// - surrogate/: the models that predict a configuration's score
// - validation.ts: the incumbent against the defaults, on the test instances
// - outcome.ts: the winner
// - report/ and summary.ts: the page, the files and the JSON
import { assessHealth } from '../../analysis/health.js';
import type { Study } from '../../sweep/study.js';
import { Race } from './race/race.js';
import { RecordedRace } from './race/recorded-race.js';
import { TUNING_FILES } from './report/chapter.js';
import { tuningAdditions } from './report/findings.js';
import { tuningStages } from './stages.js';
import { withRaceRuns } from './validation.js';

export const TUNING: Study = {
  stages: (_, { folder, results }, limits) => tuningStages(folder, results, limits),
  open({ folder, manifest: stored, results, running }) {
    const race = new RecordedRace(stored.experiment, stored.race);
    // A call may end between making runs again and deciding on them.
    if (race.isOutdated(results)) new Race(race, results).revise();
    const manifest = { ...stored, experiment: withRaceRuns(race, results) };
    return {
      folder,
      manifest,
      results,
      // A budget ends a tuning, so no run is ever missing.
      health: () => assessHealth(manifest.experiment, results, { runs: [], open: running ? ['the race'] : [] }),
      additions: () => tuningAdditions({ folder, manifest, results, running }, race),
      remedies: { errors: 'a resumed tuning tries them again unless its time is spent' },
    };
  },
  files: TUNING_FILES,
  exploratory: true,
  refusals: {
    rerun: 'this is a tuning; run its best.yaml, or give "carseq tune" the config file that its page shows',
    view: 'this tuning has no table for --where or --top; race.csv lists the configurations that it tried',
  },
};
