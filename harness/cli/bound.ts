import type { Argv } from 'yargs';
import { DEFAULT_BUDGET, type Bound } from '../../solver/bound/bound.js';
import { MOST_STATES } from '../../solver/bound/certificate.js';
import { parseDuration } from '../config/values.js';
import { readInstance } from '../instances/read.js';
import { withThreads } from '../run/background.js';
import { flag, INSTANCE_FILE, JSON_FLAG, path, whole } from './flags.js';
import { notify, onInterrupt, output, print } from './terminal.js';

function describe({ lowerBound, singleOptionBound, flow, certificate }: Bound): string {
  const source =
    certificate.method === 'flow'
      ? `the flow on options ${certificate.options.join(', ')}`
      : certificate.method === 'single-option' && `option ${certificate.option} alone`;
  const reach = {
    'all options': 'solved on all options',
    subsets: 'solved on subsets of the options, as the budget allowed',
    none: 'not solved within the budget',
  }[flow];
  return `lower bound ${lowerBound}${source ? ` (proved by ${source})` : ''}\nsingle-option bound ${singleOptionBound}\nflow ${reach}`;
}

export function bound(cli: Argv): void {
  cli.command(
    'bound <file>',
    'Prove a lower bound on the stalls',
    (command) =>
      command
        .positional('file', INSTANCE_FILE)
        .options({
          ...flag('certificate', 'Write the proof into this file, for "carseq verify"', path),
          ...JSON_FLAG,
          ...flag('max-states', `States per flow problem; default ${DEFAULT_BUDGET.maxStates}`, whole(1, MOST_STATES)),
          ...flag(
            'max-subsets',
            `Subsets of the options to try where the states are too many; default ${DEFAULT_BUDGET.maxSubsets}`,
            whole(0, 64),
          ),
          ...flag('time-limit', `For all flow problems together; default ${DEFAULT_BUDGET.timeLimit} s`, parseDuration),
        })
        .example('$0 bound cars.txt --certificate proof.json', 'A bound, and a proof that needs no LP solver'),
    async (flags) => {
      const instance = readInstance(flags.file, notify);
      const options = {
        maxStates: flags['max-states'],
        maxSubsets: flags['max-subsets'],
        timeLimit: flags['time-limit'],
      };
      const result = await withThreads(1, onInterrupt(), (run) => run('bound', { instance, options }));
      if (flags.certificate !== '-') {
        print(flags.json ? JSON.stringify({ instance: instance.name, ...result }) : describe(result));
      }
      if (flags.certificate) output(flags.certificate, `${JSON.stringify(result.certificate)}\n`);
    },
  );
}
