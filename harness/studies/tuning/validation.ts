// Validation: the incumbent against the defaults, on runs that played no part in choosing it.
import { Evidence } from '../../analysis/group-sequential.js';
import type { Verdict } from '../../analysis/rule.js';
import { judgeRows } from '../../analysis/verdicts.js';
import type { Experiment } from '../../experiment/experiment.js';
import type { Configuration, PlannedRun } from '../../experiment/recipe.js';
import type { StoredRuns } from '../../store/results.js';
import type { RecordedRace } from './race/recorded-race.js';
import { keyOf } from './space/candidates.js';

export const DEFAULTS_LABEL = 'defaults';

/** The defaults and the incumbent; none if the defaults are the incumbent. */
function finalists(race: RecordedRace): Configuration[] {
  const { incumbent } = race;
  const { baseline } = race.tuning;
  if (!incumbent || keyOf(incumbent) === keyOf(baseline)) return [];
  return [
    { ...race.configurationFor(baseline, DEFAULTS_LABEL), label: DEFAULTS_LABEL },
    race.configurationFor(incumbent, incumbent.label),
  ];
}

/** Seed by seed and in pairs, so that it can stop anywhere. */
export function validationRuns(race: RecordedRace): PlannedRun[] {
  const { instances } = race.experiment;
  const [{ test }, { testSeeds }] = [race.record.split, race];
  const configurations = finalists(race);
  return testSeeds.flatMap((seed) =>
    test.flatMap((index) =>
      configurations.map((configuration) => ({ configuration, instance: instances[index], seed })),
    ),
  );
}

/** The incumbent against the defaults. Takes the experiment as `withRaceRuns` gives it. */
export function validationVerdict(experiment: Experiment, stored: StoredRuns): Verdict | undefined {
  const [table] = experiment.tables;
  return table && judgeRows(new Evidence(experiment, table, stored))[1]?.verdict;
}

/**
 * Whether the defaults are handed out in place of the incumbent. Being behind need not be significant for that, since a
 * few instances can never show it. An incumbent that is significantly ahead in some aspect, and not worse, stays.
 * Under a work limit the clock has no say, so that every machine has the same winner.
 */
export function keepsDefaults({ outcome, inWork = outcome, effect = 0, shown = [] }: Verdict): boolean {
  return inWork === 'worse' || (effect < 0 && !shown.some(({ direction }) => direction > 0));
}

/** Gives a tuning the runs that its race has made, and a table of the validation as far as that is whole. */
export function withRaceRuns(race: RecordedRace, stored: StoredRuns): Experiment {
  const asWinner = withValidationTable(race, stored, 'winner');
  const verdict = validationVerdict(asWinner, stored);
  return verdict && keepsDefaults(verdict) ? withValidationTable(race, stored, 'best of the race') : asWinner;
}

function withValidationTable(race: RecordedRace, stored: StoredRuns, incumbentLabel: string): Experiment {
  const [{ test }, { testSeeds }] = [race.record.split, race];
  const wanted = race.obstacle(stored) ? [] : validationRuns(race);
  const lacking = wanted.findIndex((run) => !stored.find(run));
  const pairs = Math.floor((lacking < 0 ? wanted.length : lacking) / 2);
  const instances = test.slice(0, pairs);
  const seeds = testSeeds.slice(0, Math.max(1, Math.floor(pairs / test.length)));
  const runs = [...race.allRuns(), ...wanted.slice(2 * instances.length * seeds.length)].filter((run) =>
    stored.find(run),
  );
  const own = wanted.slice(0, 2).map(({ configuration }) => configuration);
  const unseen = race.record.split.heldBack ? 'held-out instances' : !race.record.ignoresSeed && 'new seeds';
  const table = {
    ...race.tuning.table,
    title: `the ${incumbentLabel} and the defaults${unseen ? `, on ${unseen}` : ''}`,
    instances,
    seeds,
    axes: [],
    rows: own.map((_, configuration) => ({
      label: [DEFAULTS_LABEL, incumbentLabel][configuration],
      configuration,
      values: [],
    })),
    reference: 0,
  };
  return {
    ...race.experiment,
    configurations: [...new Set([...own, ...runs.map(({ configuration }) => configuration)])],
    runs,
    tables: pairs > 0 ? [table] : [],
  };
}
