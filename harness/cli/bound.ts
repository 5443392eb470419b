import { DEFAULT_BUDGET, type Bound } from '../../solver/bound/bound.js';
import { MAX_CHECKED_STATES, type Certificate } from '../../solver/bound/certificate.js';
import { formatParts } from '../../solver/problem/day.js';
import { DEFAULT_OBJECTIVE } from '../../solver/problem/objective.js';
import { parseDuration } from '../config/values.js';
import { readInstance } from '../instances/read.js';
import { withThreads } from '../run/background.js';
import { defineCommand } from './command.js';
import { flag, INSTANCE_FILE, JSON_FLAG, objectiveFlag, path, whole } from './flags.js';
import { notify, onInterrupt, output, print } from './terminal.js';

function sourceOf(certificate: Certificate): string | undefined {
  switch (certificate.method) {
    case 'flow':
      return `the flow on options ${certificate.options.join(', ')}`;
    case 'single-option':
      return `option ${certificate.option} alone`;
    case 'length':
      return 'ruling out every shorter sequence';
    case 'day':
      return undefined;
    case 'orders':
      return certificate.parts.map(({ options }) => `prices on options ${options.join(', ')}`).join(' plus ');
  }
}

function describe({ lowerBound, parts, singleOptionBound, flow, certificate }: Bound): string {
  if (parts) return `lower bound ${lowerBound}\nno order has less than ${formatParts(parts)}`;
  const source = sourceOf(certificate);
  const reach = {
    'all options': 'solved on all options',
    subsets: 'solved on subsets of the options, as the budget allowed',
    none: 'not needed, or not solved within the budget',
  }[flow];
  return `lower bound ${lowerBound}${source ? ` (proved by ${source})` : ''}\nsingle-option bound ${singleOptionBound}\n${certificate.method === 'orders' ? 'prices' : 'flow'} ${reach}`;
}

export const bound = defineCommand(
  (command) =>
    command
      .positional('file', INSTANCE_FILE)
      .options({
        ...flag('certificate', 'Write the proof into this file, for "carseq verify"', path),
        ...objectiveFlag('What to bound, by default the first of'),
        ...JSON_FLAG,
        ...flag(
          'max-states',
          `States per relaxation; default ${DEFAULT_BUDGET.maxStates}`,
          whole(1, MAX_CHECKED_STATES),
        ),
        ...flag(
          'max-subsets',
          `Subsets of the options to try where the states are too many; default ${DEFAULT_BUDGET.maxSubsets}`,
          whole(0, 64),
        ),
        ...flag('time-limit', `For all relaxations together; default ${DEFAULT_BUDGET.timeLimit} s`, parseDuration),
      })
      .example('$0 bound cars.txt --certificate proof.json', 'A bound, and a proof that needs no LP solver'),
  async (flags) => {
    const { objective = DEFAULT_OBJECTIVE, maxStates, maxSubsets, timeLimit } = flags;
    const instance = readInstance(flags.file, notify, objective);
    const options = { objective, maxStates, maxSubsets, timeLimit };
    const result = await withThreads(1, onInterrupt(), (run) => run('bound', { instance, options }));
    const text = flags.json ? JSON.stringify({ instance: instance.name, objective, ...result }) : describe(result);
    if (flags.certificate !== '-') print(text);
    if (flags.certificate) output(flags.certificate, `${JSON.stringify(result.certificate)}\n`);
  },
);
