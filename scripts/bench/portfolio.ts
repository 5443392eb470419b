// What the paper's methods cost through `definePortfolio`, against `paper`, as a sweep measures it.
import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { openResults } from '../../harness/api/results.js';
import { readInstance } from '../../harness/instances/read.js';
import { toCsplib } from '../../solver/problem/formats/write.js';
import { geometricMean, measureCli, scratch, scratchFile, show, timesTheCars } from './measure.js';

/** Both make the same moves, so the runs of one instance and seed differ only in their time. */
export async function portfolio(): Promise<void> {
  const module = scratchFile(
    'same.ts',
    "import { definePortfolio } from 'carseq'; export default definePortfolio({});",
  );
  const long = scratchFile('long.txt', toCsplib(timesTheCars(readInstance('pb_400_02'), 25)));
  const sweeps = {
    'csplib-easy': { instances: 'csplib-easy', seeds: 5, timeLimit: 1 },
    '10,000 cars under excess': { instances: long, seeds: 40, workLimit: 300, objective: 'excess' },
  };
  for (const [name, keys] of Object.entries(sweeps)) {
    const config = { ...keys, solvers: { same: { module } }, grid: { solver: ['paper', 'same'] } };
    const folder = mkdtempSync(join(scratch, 'portfolio-'));
    measureCli('run', scratchFile('portfolio.json', config), '--out', folder, '--threads', '1', '--no-plots');
    const runs = [...(await openResults(folder)).runs];
    const [paper, same] = ['paper', 'same'].map((solver) =>
      geometricMean(runs.filter((run) => run.solver === solver).map(({ secondsToBest = NaN }) => secondsToBest)),
    );
    show(name, { 'paper (ms)': 1000 * paper, 'portfolio over paper': same / paper });
  }
}
