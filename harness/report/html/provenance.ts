// The end of the page: how the runs were made, and how to cite and repeat them.
import { citationsFor } from '../../instances/citations.js';
import { listedRuns } from '../../store/results.js';
import { plural } from '../../text/numbers.js';
import type { Report } from '../model.js';
import { methodsOf } from '../prose/methods.js';
import { fold, markup, type Markup } from './markup.js';
import { REPLAY_PLACE, replayCommand } from './matrix.js';

const MOST_CONFIG_CHARACTERS = 20_000;

export function provenance(report: Report, omissions: string[]): Markup {
  const { manifest, health, results, sections, chapters } = report;
  const { machine, versions, experiment, configs } = manifest;
  const solvers = new Set(experiment.configurations.map(({ solver, revision }) => `${solver} revision ${revision}`));
  const [example] = listedRuns(experiment, results);
  const facts = [
    ['Started', manifest.started],
    ['Command', manifest.command],
    [
      'Machine',
      `${machine.cpu}, ${plural(machine.cores, 'core')}, ${machine.memoryGiB} GiB, ${machine.system}; ${plural(manifest.threads, 'thread')}`,
    ],
    ['CPUs of timed runs', [...health.timedCpus.keys()].join('; ')],
    [
      'Versions',
      `carseq ${versions.carseq}, Node ${versions.node}, format ${manifest.format}; ${[...solvers].join(', ')}`,
    ],
  ];
  if (configs.some(({ text }) => text.length > MOST_CONFIG_CHARACTERS)) {
    omissions.push('A long config file is cut short; manifest.json has it whole.');
  }
  const methods = methodsOf(sections, chapters);
  const folds = [
    methods &&
      fold(
        'Methods, for a paper',
        markup`<p>${methods.paragraph}</p><ul>${methods.references.map((one) => markup`<li>${one}</li>`)}</ul>`,
      ),
    fold(
      'Command, machine and versions',
      markup`<dl>${facts.map(([name, value]) => value && markup`<dt>${name}</dt><dd>${value}</dd>`)}</dl>`,
    ),
    fold('What to cite', markup`<ul>${citationsFor(experiment.instances).map((one) => markup`<li>${one}</li>`)}</ul>`),
    fold(
      'Replay a run',
      markup`<p class="note">The column "run" of runs.csv has each run's id. ${REPLAY_PLACE}</p><pre>${example ? replayCommand(example, report) : 'carseq replay . RUN'}</pre>`,
    ),
    configs.map(({ file, text }) =>
      fold(`Config file ${file}`, markup`<pre>${text.slice(0, MOST_CONFIG_CHARACTERS)}</pre>`),
    ),
  ];
  return markup`<section id="provenance" data-name="provenance"><h2>How it was run</h2>${folds}</section>`;
}
