// The benchmarks behind docs/performance.md. Run them on an otherwise idle machine.
import { rmSync } from 'node:fs';
import { thisMachine } from '../../harness/store/manifest.js';
import { excess, fast, fresh, paper, violations } from './baselines.js';
import { days, longDay } from './days.js';
import { gate } from './gate.js';
import { inputSizes, modules, overhead, reportSize, shards, startUp, threads } from './harness.js';
import { scratch } from './measure.js';
import { portfolio } from './portfolio.js';
import { interrupts, kills } from './signals.js';
import { bounds, longLines, optima, scaling, stopping, wide } from './solvers.js';
import { statistics } from './statistics.js';
import { PROBLEMS } from './tuning-problems.js';
import { againstIrace, againstWholeGrid, busyCores } from './tuning.js';
import { widths } from './widths.js';

/** These take paths: a baseline program, folders of instances, or a file to write. */
const WITH_PATHS = { paper, fast, fresh, violations, excess, wide, days, widths };
const ALONE = {
  optima,
  bounds,
  'long-lines': longLines,
  'long-day': longDay,
  scaling,
  stopping,
  'start-up': startUp,
  threads,
  overhead,
  'input-sizes': inputSizes,
  report: reportSize,
  shards,
  kills,
  interrupts,
  modules,
  portfolio,
  statistics,
  gate,
  irace: againstIrace,
  ...Object.fromEntries(Object.keys(PROBLEMS).map((problem) => [`irace-${problem}`, () => againstIrace([problem])])),
  'whole-grid': againstWholeGrid,
  'busy-cores': busyCores,
};
const [name, ...paths] = process.argv.slice(2);

try {
  console.log(`${JSON.stringify(thisMachine())}, Node ${process.versions.node}`);
  if (name in ALONE) await ALONE[name as keyof typeof ALONE]();
  else if (name in WITH_PATHS && paths.length > 0) await WITH_PATHS[name as keyof typeof WITH_PATHS](paths);
  else {
    console.error(
      `usage: npm run bench -- ${Object.keys(WITH_PATHS).join('|')} PATH…\n       npm run bench -- ${Object.keys(ALONE).join('|')}`,
    );
    process.exitCode = 2;
  }
} finally {
  rmSync(scratch, { recursive: true });
}
