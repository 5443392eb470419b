// Writes results/optima: for each hard public instance and objective, a sequence and a certificate of optimality.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readSet } from '../harness/instances/cache.js';
import { csvFile, type Field } from '../harness/report/csv/fields.js';
import { isFile, writeWhole } from '../harness/system/files.js';
import { packageFile } from '../harness/system/package.js';
import { lowerBound } from '../solver/bound/bound.js';
import { check } from '../solver/problem/checker.js';
import type { Instance } from '../solver/problem/instance.js';
import { COMMON_OBJECTIVES, type Objective } from '../solver/problem/objective.js';
import { solve, type Solution } from '../solver/solve.js';
import { optimaFolder } from './optima-folder.js';

const SEEDS = 4;
const WORK_LIMIT = 30_000_000;

type Found = Pick<Solution, 'cost' | 'stalls' | 'sequence'> & Partial<Solution> & { seed?: number };

const better = (held: Found, other?: Found): Found => (other && other.cost < held.cost ? other : held);

/** A sequence that was found in another way stays, if it passes the checker. It has no seed. */
function storedSequence(file: string, instance: Instance, objective: Objective): Found | undefined {
  if (!isFile(file)) return undefined;
  const { sequence } = JSON.parse(readFileSync(file, 'utf8')) as Found;
  const checked = check(instance, sequence, objective);
  return checked.valid ? { ...checked, sequence } : undefined;
}

for (const objective of COMMON_OBJECTIVES) {
  const folder = packageFile(optimaFolder(objective));
  const rows: Field[][] = [];
  for (const set of ['csplib-hard', 'gagne']) {
    for (const instance of readSet(set)) {
      const { lowerBound: target, singleOptionBound, certificate } = await lowerBound(instance, { objective });
      const attempt = (seed: number): Found => ({
        seed,
        ...solve(instance, { objective, seed, workLimit: WORK_LIMIT, target }),
      });
      let best = attempt(1);
      for (let seed = 2; seed <= SEEDS && best.cost > target; seed++) best = better(best, attempt(seed));
      const file = join(folder, `${instance.name}.json`);
      const { cost, stalls, sequence, seed, improvements } = better(best, storedSequence(file, instance, objective));

      const result = { instance: instance.name, objective, cost, stalls, sequence, certificate };
      writeWhole(file, `${JSON.stringify(result)}\n`);
      const { work } = improvements?.at(-1) ?? {};
      rows.push([set, instance.name, singleOptionBound, target, cost, cost === target, seed, work]);
      console.error(objective, rows.at(-1)?.join(' '));
    }
  }
  const header = ['set', 'instance', 'single_option_bound', 'lower_bound', objective, 'optimal', 'seed', 'work'];
  writeWhole(join(folder, 'optima.csv'), csvFile(header, rows));
}
