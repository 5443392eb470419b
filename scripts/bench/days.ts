// `fast` on the production days. A baseline is run as `PROGRAM FOLDER SEED SECONDS`, and prints `solution` and the idents.
import { dirname } from 'node:path';
import { readSet } from '../../harness/instances/cache.js';
import { isDaySet, SET_NAMES } from '../../harness/instances/catalogue.js';
import { check } from '../../solver/problem/checker.js';
import { partsOf } from '../../solver/problem/day-checker.js';
import { dayOf, plantOrder, scoreOfParts, sequenceOfIdents } from '../../solver/problem/day.js';
import { invalid, orElse } from '../../solver/problem/errors.js';
import { toRoadefFiles } from '../../solver/problem/formats/roadef-write.js';
import { identsIn } from '../../solver/problem/formats/sequence-text.js';
import type { DayInstance } from '../../solver/problem/instance.js';
import { runProgram, scratchFile, show, standing } from './measure.js';
import { warmSolve } from './targets.js';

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
