import { expect, it } from 'vitest';
import { SETS } from '../../../instances/catalogue.js';
import { INSTANCE_IDS } from '../../../instances/checksums.js';
import { knownOptimum } from '../../../instances/optima.js';
import { hardCurve } from './curves.js';
import { fitConfig, FITTED_ROWS } from './design.js';
import { raceReadings } from './race.js';

const entryOf = (name) => ({ name, id: INSTANCE_IDS[name] });

/** The race on made-up runs. `stepsOf` gives the steps that a row's runs take to the optimum, or nothing if they are missing. */
function race(stepsOf) {
  const [instances, configurations] = [[], []];
  const tables = fitConfig(true, false).tables.map(({ name, instances: set, workLimit: limit, rows }) => ({
    name,
    pool: true,
    seeds: [1],
    budget: { unit: 'work', limit },
    instances: SETS[set].map((one) => instances.push(entryOf(one)) - 1),
    rows: rows.map(({ label }) => ({ label, configuration: configurations.push({ label, limit }) - 1 })),
  }));
  const find = ({ configuration: { label, limit }, instance }) => {
    const steps = stepsOf(label, limit);
    if (steps === undefined) return undefined;
    return steps <= limit ? { stalls: knownOptimum(instance.id, 'stalls'), workToBest: steps } : { stalls: 99 };
  };
  return raceReadings({ instances, configurations, tables }, { find });
}

it('leaves the row of the defaults out of the fit', () => {
  expect(FITTED_ROWS.map(({ label }) => label)).toEqual(['LNS + Shift', 'LNS + Block', 'LNS', 'Forbidden']);
});

it('counts as published in Table 2 only the seven instances that reached their optimum', () => {
  const { published } = hardCurve(SETS['csplib-hard'].map((name) => ({ instance: entryOf(name), runs: [] })));
  // They took 12, 23, 38, 51, 93, 296 and 412 s.
  expect(published.map((share) => Math.round(9 * share))).toEqual([3, 5, 5, 5, 5, 6, 6, 6, 7, 7, 7, 7]);
});

it('runs a reading to a larger limit only while its best scale is the largest tried', () => {
  const SLOW = 'propagation=windows, neighborhoodSize=14';
  const steps = (label) => (/methods=lns(\+shift)?,|Walking/.test(label) ? Infinity : label.endsWith(SLOW) ? 5e6 : 1e6);
  const waiting = race((label, limit) => (limit === 60e6 ? steps(label) : undefined));
  const open = waiting.questions.filter((question) => question.open);
  expect(new Set(open.map(({ name, evidence }) => `${name}: ${evidence.table.budget.limit}`))).toEqual(
    new Set([`${SLOW}: 120000000`]),
  );
  const { readings, heldOut } = race(steps);
  expect(readings.filter(({ atLimit }) => atLimit)).toEqual([]);
  expect(readings.filter(({ trial }) => trial.limit > 60e6).map(({ reading }) => reading)).toEqual([
    { propagation: 'windows', neighborhoodSize: 14 },
  ]);
  expect(heldOut.curves.map(({ table, steps }) => [table, steps[0].length])).toEqual([
    [5, 7],
    [6, 11],
    [7, 9],
  ]);
});
