// Writes results/optima: for each hard public instance and each objective, a line and a certificate that none costs less.
import { join } from 'node:path';
import { readSet } from '../harness/instances/cache.js';
import { csvFile, type Field } from '../harness/report/csv.js';
import { writeWhole } from '../harness/system/files.js';
import { packageFile } from '../harness/system/package.js';
import { lowerBound } from '../solver/bound/bound.js';
import { OBJECTIVES } from '../solver/problem/objective.js';
import { solve, type Solution } from '../solver/solve.js';
import { optimaFolder } from './optima-folder.js';

const SEEDS = 4;
const WORK_LIMIT = 30_000_000;

for (const objective of OBJECTIVES) {
  const folder = packageFile(optimaFolder(objective));
  const rows: Field[][] = [];
  for (const set of ['csplib-hard', 'gagne']) {
    for (const instance of readSet(set)) {
      const { lowerBound: target, singleOptionBound, certificate } = await lowerBound(instance, { objective });
      const attempt = (seed: number): Solution & { seed: number } => ({
        seed,
        ...solve(instance, { objective, seed, workLimit: WORK_LIMIT, target }),
      });
      let best = attempt(1);
      for (let seed = 2; seed <= SEEDS && best.cost > target; seed++) {
        const next = attempt(seed);
        if (next.cost < best.cost) best = next;
      }
      const { cost, stalls, sequence, seed, improvements } = best;
      const result = { instance: instance.name, objective, cost, stalls, sequence, certificate };
      writeWhole(join(folder, `${instance.name}.json`), `${JSON.stringify(result)}\n`);
      rows.push([
        set,
        instance.name,
        singleOptionBound,
        target,
        cost,
        cost === target,
        seed,
        improvements.at(-1)?.work,
      ]);
      console.error(objective, rows.at(-1)?.join(' '));
    }
  }
  const header = ['set', 'instance', 'single_option_bound', 'lower_bound', objective, 'optimal', 'seed', 'work'];
  writeWhole(join(folder, 'optima.csv'), csvFile(header, rows));
}
