// The benchmarks behind docs/performance.md. Run them on an otherwise idle machine.
import { rmSync } from 'node:fs';
import { thisMachine } from '../../harness/store/manifest.js';
import { inputSizes, modules, overhead, reportSize, shards, threads } from './harness.js';
import { scratch } from './measure.js';
import { interrupts, kills } from './signals.js';
import { bounds, fast, fresh, optima, paper, scaling, stopping } from './solvers.js';
import { statistics } from './statistics.js';
import { PROBLEMS } from './tuning-problems.js';
import { againstIrace, againstWholeGrid, busyCores } from './tuning.js';

const WITH_BASELINE = { paper, fast, fresh };
const ALONE = {
  optima,
  bounds,
  scaling,
  stopping,
  threads,
  overhead,
  'input-sizes': inputSizes,
  report: reportSize,
  shards,
  kills,
  interrupts,
  modules,
  statistics,
  ...Object.fromEntries(Object.keys(PROBLEMS).map((problem) => [`irace-${problem}`, () => againstIrace(problem)])),
  'whole-grid': againstWholeGrid,
  'busy-cores': busyCores,
};
const [name, baseline] = process.argv.slice(2);

try {
  console.log(`${JSON.stringify(thisMachine())}, Node ${process.versions.node}`);
  if (name in ALONE) await ALONE[name as keyof typeof ALONE]();
  else if (name in WITH_BASELINE && baseline) WITH_BASELINE[name as keyof typeof WITH_BASELINE](baseline);
  else {
    console.error(
      `usage: npm run bench -- ${Object.keys(WITH_BASELINE).join('|')} BASELINE\n       npm run bench -- ${Object.keys(ALONE).join('|')}`,
    );
    process.exitCode = 2;
  }
} finally {
  rmSync(scratch, { recursive: true });
}
