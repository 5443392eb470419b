// Parses the command line, and calls the command. The build bundles it for main.ts.
import yargs, { type Argv } from 'yargs';
import { hideBin } from 'yargs/helpers';
import { InputError, messageOf } from '../../solver/problem/errors.js';
import { unknownName } from '../../solver/spelling.js';
import { codeOf } from '../system/files.js';
import { VERSION } from '../system/package.js';
import { asTyped, prepareWords, readSwitches } from './argv.js';
import { COMMANDS } from './commands.js';
import { commandClock, notify } from './terminal.js';

// The published types of yargs lack these methods.
type Parser = Argv & {
  usageConfiguration(settings: Record<string, boolean>): Argv;
  getOptions(): { key: object; boolean: string[] };
};

const nameOf = (usage: string): string => usage.split(' ')[0];

function explain(message: string, words: readonly string[], parser: Parser): string {
  const usage = COMMANDS.find((one) => nameOf(one.usage) === words[0])?.usage;
  if (message.startsWith('Not enough non-option') && usage?.includes('<')) {
    return `an argument is missing: carseq ${usage}. See --help.`;
  }
  if (message.startsWith('Unknown argument') && words[0] === 'instances' && /^[^-]/.test(words[1])) {
    const subcommands = ['fetch', 'import', 'list'];
    if (!subcommands.includes(words[1])) return unknownName('command', words[1], subcommands);
  }
  const flag = /^Unknown arguments?: ([\w-]+)/.exec(message)?.[1];
  if (flag === undefined || !words.some((word) => word.startsWith(`--${flag}`))) {
    return `${message.replace(/(?<![.?])$/, '.')} See --help.`;
  }
  if (words[0] === 'solve' && /--solver[= ]\S*[./\\]/.test(words.join(' '))) {
    return `unknown flag "--${flag}"; a module's own parameter is given as --set ${flag}=VALUE. See --help.`;
  }
  const known = Object.keys(parser.getOptions().key);
  return unknownName(
    'flag',
    `--${flag}`,
    known.map((name) => `--${name}`),
  )
    .replace(/ \(valid: .*/, '')
    .replace(/(?<!\?)$/, '. See --help.');
}

function parserFor(words: readonly string[]): Argv {
  const parser = yargs() as Parser;
  return (
    parser
      .usageConfiguration({ 'hide-types': true })
      .scriptName('carseq')
      .usage('Experiments and solvers for the car sequencing problem.\n\nUsage: carseq <command> [options]')
      .locale('en')
      .exitProcess(false)
      .parserConfiguration({ 'parse-numbers': false, 'parse-positional-numbers': false, 'dot-notation': false })
      .middleware((flags) => void Object.assign(flags, readSwitches(words, parser.getOptions().boolean)), true)
      // A failure prints one line, and not the help.
      .showHelpOnFail(false)
      .strict()
      .version(VERSION)
      .alias('help', 'h')
      .wrap(Math.min(120, process.stdout.columns || 120))
      .epilogue('"carseq help <command>" shows options and examples. "carseq init" is a good start.')
      .fail((message, error) => {
        throw error && error.name !== 'YError' ? error : new InputError(explain(message, words, parser));
      })
  );
}

/** Runs the command in `process.argv`, and sets `process.exitCode`. Tests call it many times in one process. */
export async function runCommand(startedAt: number): Promise<void> {
  commandClock.startedAt = startedAt;
  const words = hideBin(process.argv);
  const cli = parserFor(words);
  try {
    const prepared = prepareWords(words);
    const names = COMMANDS.flatMap(({ usage, summary }) => (summary ? nameOf(usage) : []));
    if (/^[^-]/.test(prepared[0] ?? '') && !COMMANDS.some(({ usage }) => nameOf(usage) === prepared[0])) {
      throw new InputError(
        unknownName('command', asTyped(prepared[0]), names).replace(/; did you mean "(\w+)"/, '. Did you mean $1'),
      );
    }
    const named = COMMANDS.find(({ usage }) => nameOf(usage) === prepared[0]);
    if (named && named.usage !== 'instances' && !prepared.some((word) => /^(--help|--?h)$/.test(word))) {
      // Register it as the default command: after any other, yargs lays out its help, which outlasts most searches.
      const { builder, handler } = await named.load();
      cli.command(named.usage.replace(/^\w+/, '$$0'), false, builder, handler as () => void);
      await cli.parseAsync(prepared.slice(1));
    } else {
      for (const { usage, summary, load } of COMMANDS) {
        const command = words.includes(nameOf(usage)) ? await load() : undefined;
        cli.command(usage, summary as string, command?.builder, command?.handler as () => void);
      }
      await cli.demandCommand(1, 'name a command').parseAsync(prepared);
    }
  } catch (error) {
    // An exit code above 128 means that a signal caused the error, which then needs no message.
    if (!(Number(process.exitCode) > 128)) notify(`carseq: ${messageOf(error)}`);
    if (process.env.CARSEQ_DEBUG) console.error(error);
    process.exitCode = error instanceof InputError ? 2 : 1;
  }
}

export async function main(): Promise<void> {
  // A reader that goes away, such as `head` or a closed terminal, must not end a sweep.
  process.stderr.on('error', () => {});

  process.stdout.on('error', (error) => {
    if (codeOf(error) === 'EPIPE') return;
    notify(`carseq: cannot write the output: ${error.message}`);
    process.exitCode = 1;
  });

  await runCommand(0);

  // Node would wait until it has optimised a solver that is no longer needed.
  const isFlushed = process.stdout.writableLength + process.stderr.writableLength === 0 && !process.stdout.errored;
  if (hideBin(process.argv)[0] === 'solve' && isFlushed) process.exit();
}
