import { isatty } from 'node:tty';
import { checkBound, type Proved } from '../../solver/bound/certificate.js';
import { check } from '../../solver/problem/checker.js';
import { formatParts } from '../../solver/problem/day.js';
import { InputError, type Invalid } from '../../solver/problem/errors.js';
import { parseCheckables, type StatedSequence } from '../../solver/problem/formats/checkable.js';
import type { Instance } from '../../solver/problem/instance.js';
import { DEFAULT_OBJECTIVE, formatCost, OBJECTIVES, type Objective } from '../../solver/problem/objective.js';
import { readOne, takenUnder } from '../instances/read.js';
import { readInput } from '../system/files.js';
import { defineCommand } from './command.js';
import { flag, INSTANCE_FILE, objectiveFlag, positionals } from './flags.js';
import { notify, print } from './terminal.js';

/** A valid sequence with its cost, or a valid certificate with its bound. */
type Valid = Proved & { readonly valid: true };

/** A sequence is checked under the objective that it was made under, and then scored under the objective `asked`. */
function checkSequence(instance: Instance, item: StatedSequence, asked: Objective): Valid | Invalid {
  const { sequence, stated = {}, objective: own = asked } = item;
  if ('reason' in sequence) return sequence;
  const checked = check(instance, sequence, own);
  if (!checked.valid) return checked;
  for (const key of ['cost', ...OBJECTIVES] as const) {
    if (stated[key] === undefined || stated[key] === checked[key]) continue;
    const claim = formatCost(stated[key], key === 'cost' ? own : key);
    return { valid: false, reason: `it states ${claim}, but has ${checked[key]}` };
  }
  if (asked === own) return { ...checked, objective: asked };
  // A day's classes have other ids under roadef, but its sequences have a cost under every objective.
  if (own === 'roadef') return { valid: true, objective: asked, cost: checked[asked] as number };
  if (asked === 'roadef') {
    return { valid: false, reason: `it was made under ${own}, and does not say which car stands where` };
  }
  const scored = check(instance, sequence, asked);
  return scored.valid ? { ...scored, objective: asked } : scored;
}

function checkProof(instance: Instance, certificate: unknown, asked: Objective | undefined): Valid | Invalid {
  const checked = checkBound(instance, certificate);
  if (!checked.valid || !asked || checked.objective === asked) return checked;
  return { valid: false, reason: `it is a bound on ${checked.objective}, not on ${asked}` };
}

function printGaps(sequences: readonly Valid[], bounds: readonly Valid[]): void {
  const gaps = OBJECTIVES.flatMap((name) => {
    const costs = (all: readonly Valid[]): number[] =>
      all.flatMap(({ objective, cost }) => (objective === name ? cost : []));
    const gap = Math.min(...costs(sequences)) - Math.max(...costs(bounds));
    return gap < Infinity ? { name, text: gap === 0 ? 'the sequence is optimal' : `gap ${gap}` } : [];
  });
  for (const { name, text } of gaps) print(gaps.length > 1 ? `${text} under ${name}` : text);
  if (gaps.length > 0 || sequences.length === 0 || bounds.length === 0) return;
  const advice = `"--objective ${bounds[0].objective}" judges the sequence by the certificate's`;
  print(`the gap is unknown, since the objectives differ; ${advice}`);
}

export const verify = defineCommand(
  (command) =>
    command
      .positional('file', INSTANCE_FILE)
      .positional(
        'evidence',
        positionals('Files with a sequence, the output of "solve", or a certificate; default: standard input'),
      )
      .options({
        ...flag('sequence', 'The sequence itself: class ids, with "-" for a stall', String),
        ...objectiveFlag('By default what the files state, or else the first of'),
      })
      .example('$0 verify cars.txt --sequence "0 1 - 5 2"', 'Names the first overloaded window')
      .example('$0 verify cars.txt solution.json proof.json', 'Shows that a sequence is optimal'),
  ({ file, evidence: files = [], sequence, objective }) => {
    const instance = readOne(file, notify);
    const piped = files.length === 0 && sequence === undefined;
    if (piped && isatty(0)) {
      throw new InputError('give a file with a sequence or a certificate, or --sequence. See --help.');
    }
    const items = [
      ...(sequence === undefined ? [] : [{ file: '--sequence', content: sequence }]),
      ...(piped ? ['-'] : files).map((one) => ({ file: one, content: readInput(one) })),
    ].flatMap((source) => parseCheckables(source, instance, objective));
    const proofs = items.map((item) =>
      'sequence' in item ? undefined : checkProof(instance, item.certificate, objective),
    );
    const bounds = proofs.filter((proof): proof is Valid => !!proof?.valid);
    const sequences: Valid[] = [];
    for (const [i, item] of items.entries()) {
      const isSequence = 'sequence' in item;
      const checked = isSequence
        ? checkSequence(instance, item, objective ?? item.objective ?? bounds[0]?.objective ?? DEFAULT_OBJECTIVE)
        : (proofs[i] as Valid | Invalid);
      if (checked.valid) {
        const cost =
          formatCost(checked.cost, checked.objective) + (checked.parts ? ` (${formatParts(checked.parts)})` : '');
        print(isSequence ? `valid sequence: ${cost}` : `valid certificate: at least ${cost}`);
        if (isSequence) sequences.push(checked);
      } else {
        print(`invalid ${isSequence ? 'sequence' : 'certificate'}: ${checked.reason}`);
        process.exitCode = 1;
      }
    }
    const reduced = [...sequences, ...bounds].find((checked) => checked.objective !== 'roadef');
    if (reduced) takenUnder(instance, reduced.objective, notify);
    printGaps(sequences, bounds);
  },
);
