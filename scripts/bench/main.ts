// The benchmarks behind docs/performance.md. Run them on an otherwise idle machine.
import { rmSync } from 'node:fs';
import { thisMachine } from '../../harness/store/manifest.js';
import { excess, fast, fresh, paper, violations } from './baselines.js';
import { days } from './days.js';
import { againstItself, gate } from './gate.js';
import { modules, shards, startUp } from './harness.js';
import { helpers } from './helpers.js';
import { scratch } from './measure.js';
import { portfolio } from './portfolio.js';
import { bounds, longLines, stopping } from './solvers.js';
import { statistics } from './statistics.js';
import { againstIrace } from './tuning.js';
import { widths } from './widths.js';

/** These take paths: a baseline program, and for `excess` folders of instances. */
const WITH_PATHS = { paper, fast, fresh, violations, excess, days };
const ALONE = {
  bounds,
  'long-lines': longLines,
  stopping,
  widths,
  'start-up': startUp,
  shards,
  modules,
  portfolio,
  helpers,
  statistics,
  gate,
  'against-itself': againstItself,
  irace: againstIrace,
};
const [name, ...words] = process.argv.slice(2);

try {
  console.log(`${JSON.stringify(thisMachine())}, Node ${process.versions.node}`);
  if (name in ALONE) await ALONE[name as keyof typeof ALONE](words);
  else if (name in WITH_PATHS && words.length > 0) await WITH_PATHS[name as keyof typeof WITH_PATHS](words);
  else {
    console.error(
      `usage: npm run bench -- ${Object.keys(WITH_PATHS).join('|')} PATH…\n       npm run bench -- ${Object.keys(ALONE).join('|')}`,
    );
    process.exitCode = 2;
  }
} finally {
  rmSync(scratch, { recursive: true });
}
