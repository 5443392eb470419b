import { isatty } from 'node:tty';
import type { Argv } from 'yargs';
import { checkCertificate } from '../../solver/bound/certificate.js';
import { check, type Verdict } from '../../solver/problem/checker.js';
import { InputError } from '../../solver/problem/errors.js';
import { decodeText } from '../../solver/problem/formats/decode.js';
import { parseEvidence, type Evidence } from '../../solver/problem/formats/evidence.js';
import type { Instance, Line } from '../../solver/problem/instance.js';
import { plural } from '../experiment/numbers.js';
import { readInstance } from '../instances/read.js';
import { readInput } from '../system/files.js';
import { flag, INSTANCE_FILE, positionals } from './flags.js';
import { notify, print } from './terminal.js';

function readEvidence(file: string): Evidence[] {
  return parseEvidence(file, decodeText(file, readInput(file)));
}

function checkStated(instance: Instance, { line, stalls }: Extract<Evidence, { line: Line }>): Verdict {
  const verdict = check(instance, line);
  if (!verdict.valid || stalls === undefined || stalls === verdict.stalls) return verdict;
  return { valid: false, reason: `it states ${plural(stalls, 'stall')}, but has ${verdict.stalls}` };
}

export function verify(cli: Argv): void {
  cli.command(
    'verify <file> [evidence..]',
    'Check a line or a certificate against an instance',
    (command) =>
      command
        .positional('file', INSTANCE_FILE)
        .positional(
          'evidence',
          positionals('Files with a line, the output of "solve", or a certificate; default: standard input'),
        )
        .options(flag('line', 'The line itself: class ids, with "-" for a stall', String))
        .example('$0 verify cars.txt --line "0 1 - 5 2"', 'Names the first overloaded window')
        .example('$0 verify cars.txt line.json proof.json', 'Shows that a line is optimal'),
    ({ file, evidence: files = [], line }) => {
      const instance = readInstance(file, notify);
      const piped = files.length === 0 && line === undefined;
      if (piped && isatty(0)) throw new InputError('give a file with a line or a certificate, or --line. See --help.');
      const items = [
        ...(line === undefined ? [] : parseEvidence('--line', line)),
        ...(piped ? ['-'] : files).flatMap(readEvidence),
      ];
      const best = { line: Infinity, bound: -Infinity };
      for (const item of items) {
        const verdict = 'line' in item ? checkStated(instance, item) : checkCertificate(instance, item.certificate);
        const kind = 'line' in item ? 'line' : 'certificate';
        print(
          verdict.valid
            ? `valid ${kind}: ${kind === 'line' ? '' : 'at least '}${plural(verdict.stalls, 'stall')}`
            : `invalid ${kind}: ${verdict.reason}`,
        );
        if (!verdict.valid) process.exitCode = 1;
        else if (kind === 'line') best.line = Math.min(best.line, verdict.stalls);
        else best.bound = Math.max(best.bound, verdict.stalls);
      }
      const gap = best.line - best.bound;
      if (gap < Infinity) print(gap === 0 ? 'the line is optimal' : `gap ${gap}`);
    },
  );
}
