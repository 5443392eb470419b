#!/usr/bin/env node
import yargs, { type Argv } from 'yargs';
import { hideBin } from 'yargs/helpers';
import { InputError, messageOf } from '../../solver/problem/errors.js';
import { unknownName } from '../../solver/spelling.js';
import { codeOf } from '../system/files.js';
import { VERSION } from '../system/package.js';
import { bound } from './bound.js';
import { cancel } from './cancel.js';
import { compare } from './compare.js';
import { tune } from './tune.js';
import { convert } from './convert.js';
import { generate } from './generate.js';
import { instances } from './instances.js';
import { merge } from './merge.js';
import { replay } from './replay.js';
import { report } from './report.js';
import { reproduce } from './reproduce.js';
import { run } from './run.js';
import { solve } from './solve.js';
import { status } from './status.js';
import { task } from './task.js';
import { interruption, notify } from './terminal.js';
import { verify } from './verify.js';
import { prepareWords, readSwitches } from './words.js';

// A reader that goes away, such as `head` or a closed terminal, must not end a sweep.
process.stderr.on('error', () => {});
process.stdout.on('error', (error) => {
  if (codeOf(error) === 'EPIPE') return;
  notify(`carseq: cannot write the output: ${error.message}`);
  process.exitCode = 1;
});

const words = hideBin(process.argv);
// The published types of yargs lack these two methods.
const parser = yargs() as Argv & {
  usageConfiguration(settings: Record<string, boolean>): Argv;
  getOptions(): { key: object; boolean: string[] };
};

function explain(message: string): string {
  const flag = /^Unknown arguments?: ([\w-]+)/.exec(message)?.[1];
  if (flag === undefined || !process.argv.some((word) => word.startsWith(`--${flag}`))) {
    return `${message.replace(/(?<![.?])$/, '.')} See --help.`;
  }
  const known = Object.keys(parser.getOptions().key);
  return unknownName(
    'flag',
    `--${flag}`,
    known.map((name) => `--${name}`),
  ).replace(/ \(valid: .*/, '');
}

const cli = parser
  .usageConfiguration({ 'hide-types': true })
  .scriptName('carseq')
  .usage('Experiments and solvers for the car sequencing problem.\n\nUsage: carseq <command> [options]')
  .locale('en')

  .parserConfiguration({ 'parse-numbers': false, 'parse-positional-numbers': false, 'dot-notation': false })
  .middleware((flags) => void Object.assign(flags, readSwitches(words, parser.getOptions().boolean)), true)
  .demandCommand(1, 'name a command')
  .recommendCommands()
  .strict()
  .version(VERSION)
  .alias('help', 'h')
  .wrap(Math.min(120, process.stdout.columns || 120))
  .epilogue('"carseq <command> --help" shows options and examples.')
  .fail((message, error) => {
    throw error && error.name !== 'YError' ? error : new InputError(explain(message));
  });
for (const register of [
  run,
  report,
  status,
  reproduce,
  tune,
  compare,
  solve,
  bound,
  verify,
  generate,
  convert,
  instances,
  replay,
  merge,
  cancel,
  task,
]) {
  register(cli);
}

try {
  await cli.parseAsync(prepareWords(words));
} catch (error) {
  if (interruption() === undefined) notify(`carseq: ${messageOf(error)}`);
  if (process.env.CARSEQ_DEBUG) console.error(error);
  process.exitCode = error instanceof InputError ? 2 : 1;
}
process.exitCode = interruption() ?? process.exitCode;
