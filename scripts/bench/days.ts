// `fast` on the production days. A baseline is run as `PROGRAM FOLDER SEED SECONDS`, and prints `solution` and the idents.
import { dirname } from 'node:path';
import { mean } from 'simple-statistics';
import { readSet } from '../../harness/instances/cache.js';
import { isDaySet, SET_NAMES } from '../../harness/instances/catalogue.js';
import { check } from '../../solver/problem/checker.js';
import { partsOf } from '../../solver/problem/day-checker.js';
import { dayOf, plantOrder, scoreOfParts, sequenceOfIdents } from '../../solver/problem/day.js';
import { invalid, orElse } from '../../solver/problem/errors.js';
import { toRoadefFiles } from '../../solver/problem/formats/roadef-write.js';
import { identsIn } from '../../solver/problem/formats/sequence-text.js';
import type { DayInstance } from '../../solver/problem/instance.js';
import { measureCli, runProgram, scratchFile, show, standing, timesTheCars } from './measure.js';
import { warmSolve } from './targets.js';

const JOINED_CARS = 10_000;

const allDays = (): DayInstance[] => SET_NAMES.filter(isDaySet).flatMap((set) => readSet(set).map(dayOf));

function folderOf(instance: DayInstance): string {
  return dirname(Object.entries(toRoadefFiles(instance)).map(([name, text]) => scratchFile(name, text))[0]);
}

function baselineScore(program: string, instance: DayInstance, seconds: string): number {
  const idents = identsIn(runProgram(program, folderOf(instance), 1, seconds)('solution'));
  const checked = orElse(() => check(instance, sequenceOfIdents(instance, idents), 'roadef'), invalid);
  return checked.valid ? checked.cost : Infinity;
}

/** Runs are interleaved, with the same time limit for both sides. */
export function days([program, seconds = '1']: string[]): void {
  const scores = allDays().map((instance) => ({
    ours: warmSolve(instance, { objective: 'roadef', timeLimit: Number(seconds) }).cost,
    theirs: baselineScore(program, instance, seconds),
    plant: scoreOfParts(instance.day, partsOf(instance, plantOrder(instance))),
  }));
  show(`${scores.length} days, ${seconds} s each`, {
    ...standing(scores.map(({ ours, theirs }) => ours - theirs)),
    "better than the plant's order": scores.filter(({ ours, plant }) => ours < plant).length,
  });
}

/** Scaling: a day of a thousand cars, against ten copies of it joined into one. */
export function longDay(): void {
  const speeds = (instance: DayInstance): { moves: number; megabytes: number } => {
    const flags = ['--objective', 'roadef', '--no-bound', '--time-limit', '0.5'];
    const { work, seconds } = warmSolve(instance, { objective: 'roadef', timeLimit: 2 });
    return { moves: work / seconds, megabytes: measureCli('solve', folderOf(instance), ...flags).MB };
  };
  const ratios = allDays()
    .filter(({ cars }) => Math.abs(cars - JOINED_CARS / 10) <= 4)
    .filter((instance, i, all) => all.findIndex(({ cars }) => cars === instance.cars) === i)
    .map((one) => {
      const vehicles = Array.from({ length: 10 }, (_, copy) =>
        one.day.vehicles.map((car) => ({ ...car, ident: `${copy}-${car.ident}` })),
      ).flat();
      const [short, long] = [one, { ...timesTheCars(one, 10), day: { ...one.day, vehicles } }].map(speeds);
      show(one.name, { 'moves per second': short.moves, 'ten times the cars': long.moves, MB: long.megabytes });
      return long.moves / short.moves;
    });
  show('ten days over one', { 'moves per second': mean(ratios) });
}
