// Writes results/optima: for each hard public instance, a line and a certificate that no line has fewer stalls.
import { writeWhole } from '../harness/system/files.js';
import { readSet } from '../harness/instances/cache.js';
import { packageFile } from '../harness/system/package.js';
import { csvFile, type Field } from '../harness/report/csv.js';
import { lowerBound } from '../solver/bound/bound.js';
import { solve } from '../solver/solve.js';

const SEEDS = 10;
const WORK_LIMIT = 30_000_000;

const rows: Field[][] = [];
for (const set of ['csplib-hard', 'gagne']) {
  for (const instance of readSet(set)) {
    const bound = await lowerBound(instance);
    const attempt = (seed: number): ReturnType<typeof solve> & { seed: number } => ({
      seed,
      ...solve(instance, { seed, workLimit: WORK_LIMIT, target: bound.lowerBound }),
    });
    let best = attempt(1);
    for (let seed = 2; seed <= SEEDS && best.stalls > bound.lowerBound; seed++) {
      const next = attempt(seed);
      if (next.stalls < best.stalls) best = next;
    }
    const { stalls, sequence, seed, work } = best;
    writeWhole(
      packageFile(`results/optima/${instance.name}.json`),
      `${JSON.stringify({ instance: instance.name, stalls, sequence, certificate: bound.certificate })}\n`,
    );
    rows.push([
      set,
      instance.name,
      bound.singleOptionBound,
      bound.lowerBound,
      stalls,
      stalls === bound.lowerBound,
      seed,
      work,
    ]);
    console.error(rows.at(-1)?.join(' '));
  }
}
writeWhole(
  packageFile('results/optima/optima.csv'),
  csvFile(['set', 'instance', 'single_option_bound', 'lower_bound', 'stalls', 'optimal', 'seed', 'work'], rows),
);
