import { readFileSync } from 'node:fs';
import { InputError } from '../../solver/problem/errors.js';
import { isPresent, writeWhole } from '../system/files.js';
import { packageFile } from '../system/package.js';
import { shellQuote } from '../system/shell.js';
import { defineCommand } from './command.js';
import { optional } from './flags.js';
import { print } from './terminal.js';

export const init = defineCommand(
  (command) =>
    command
      .positional('file', optional('Its name, or - for standard output; default: sweep.yaml'))
      .example('$0 init', 'Then edit sweep.yaml, and "carseq run sweep.yaml"'),
  ({ file = 'sweep.yaml' }) => {
    const text = readFileSync(packageFile('configs/starter.yaml'), 'utf8');
    if (file === '-') return print(text);
    if (isPresent(file)) throw InputError.at(file, undefined, 'this is already there; name another file');
    writeWhole(file, text);
    print(`Wrote ${file}. It runs as it is: carseq run ${shellQuote(file)}`);
  },
);
