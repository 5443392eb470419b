// Writes results/roadef: for each production day, the best known sequence and a certificate of a lower bound. It takes
// the folders of sweeps under `roadef`, keeps a stored sequence that beats theirs, and proves a bound where none is
// stored.
import { readFileSync } from 'node:fs';
import { openResults } from '../harness/api/results.js';
import { readSet } from '../harness/instances/cache.js';
import { DAYS } from '../harness/instances/catalogue.js';
import { csvFile, type Field } from '../harness/report/csv/fields.js';
import { withThreads, type RunJob } from '../harness/run/background.js';
import { usableCores } from '../harness/system/cores.js';
import { isFile, writeWhole } from '../harness/system/files.js';
import { packageFile } from '../harness/system/package.js';
import { checkBound, type Certificate } from '../solver/bound/certificate.js';
import { check } from '../solver/problem/checker.js';
import { dayOf } from '../solver/problem/day.js';
import { PARTS, type Parts, type Sequence } from '../solver/problem/instance.js';

const BOUND_SECONDS = 20;

const sweeps = await Promise.all(process.argv.slice(2).map(openResults));
const runs = sweeps.flatMap((sweep) => [...sweep.runs].filter(({ objective }) => objective === 'roadef'));

async function update({ set, name }: (typeof DAYS)[number], run: RunJob): Promise<Field[]> {
  const instance = dayOf(readSet(set, [name])[0]);
  const file = packageFile(`results/roadef/${name}.json`);
  const stored = (isFile(file) ? JSON.parse(readFileSync(file, 'utf8')) : {}) as {
    sequence?: Sequence;
    certificate?: Certificate;
  };
  const [best] = [stored.sequence, ...runs.filter((one) => one.instance === name).map(({ line }) => line)]
    .flatMap((sequence) => {
      const checked = sequence && check(instance, sequence, 'roadef');
      return checked?.valid ? { sequence, cost: checked.cost, parts: checked.parts as Parts } : [];
    })
    .sort((a, b) => a.cost - b.cost);
  if (!best) throw new Error(`there is no sequence for ${name}; give the folder of a sweep that has one`);

  const options = { objective: 'roadef', timeLimit: BOUND_SECONDS } as const;
  const certificate = stored.certificate ?? (await run('bound', { instance, options })).certificate;
  const bound = checkBound(instance, certificate);
  if (!bound.valid) throw new Error(`${file}: ${bound.reason}`);
  const { cost, parts, sequence } = best;
  writeWhole(file, `${JSON.stringify({ instance: name, objective: 'roadef', cost, parts, sequence, certificate })}\n`);
  const least = bound.parts as Parts;
  const proved = [...instance.day.ranking.map((part) => parts[part] === least[part]), false].indexOf(false);
  const [found, bounds] = [parts, least].map((own) => PARTS.map((part) => own[part]));
  const ranking = instance.day.ranking.join(' ');
  return [set, name, ranking, cost, ...found, bound.cost, ...bounds, proved, cost === bound.cost];
}

const rows = await withThreads(usableCores(), undefined, (run) => Promise.all(DAYS.map((day) => update(day, run))));
const header =
  'set instance ranking score high low paint lower_bound high_bound low_bound paint_bound leading_parts_proved optimal';
writeWhole(packageFile('results/roadef/scores.csv'), csvFile(header.split(' '), rows));
