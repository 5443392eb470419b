// What a reproduction adds to a sweep: the runs that its questions need, and the chapters that answer them.
import { IN_WORK_ALONE, type Question } from '../../analysis/group-sequential.js';
import type { Experiment } from '../../experiment/experiment.js';
import type { Table } from '../../experiment/table.js';
import type { Additions } from '../../report/model.js';
import { resumingWith } from '../../report/prose/warnings.js';
import type { StoredRuns } from '../../store/results.js';
import { gridStudy } from '../../sweep/grid-study.js';
import { hasOnlyTables, paperPresentation } from './beside-published.js';
import { claimsChapters } from './claims/chapter.js';
import { fitChapters } from './fit/chapter.js';
import { FIT_PREFIX } from './fit/design.js';
import { raceReadings } from './fit/race.js';
import { futureChapters } from './future.js';
import { POOL_PREFIX } from './claims/pools.js';
import { methodsChapters } from './methods-chapter.js';
import { selectionChapters } from './selection/chapter.js';
import { SELECTION_TABLE } from './selection/design.js';
import { noiseChapters } from './seed-variance.js';
import { testClaims } from './claims/verdicts.js';

/** Such a table only holds runs for a chapter, and is not shown. */
const isInternalTable = ({ name }: Table): boolean =>
  name.startsWith(POOL_PREFIX) || name.startsWith(FIT_PREFIX) || name === SELECTION_TABLE;

const CHAPTERS = [selectionChapters, claimsChapters, methodsChapters, fitChapters, noiseChapters, futureChapters];

function paperQuestions(experiment: Experiment, stored: StoredRuns): Question[] {
  return [raceReadings(experiment, stored), ...testClaims(experiment, stored)].flatMap(({ questions }) => questions);
}

function paperAdditions(experiment: Experiment, stored: StoredRuns): Additions {
  return {
    shows: (table) => !isInternalTable(table),
    testFor: IN_WORK_ALONE,
    presentationOf: (table) => paperPresentation(table, experiment),
    chapters: hasOnlyTables(experiment) ? [] : CHAPTERS.flatMap((make) => make(experiment, stored)),
  };
}

export const REPRODUCTION = gridStudy({
  pools: { owns: isInternalTable, questions: paperQuestions },
  additions: paperAdditions,
  remedies: resumingWith('carseq reproduce'),
});
