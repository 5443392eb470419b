import { join } from 'node:path';
import { InputError } from '../../solver/problem/errors.js';
import { toCsplib, toMinizinc } from '../../solver/problem/formats/write.js';
import { parseChoice } from '../../solver/spelling.js';
import { isPartOf, readInstances, splitSelector } from '../instances/read.js';
import { isFolder, refuseToReplace, writeWhole } from '../system/files.js';
import { defineCommand } from './command.js';
import { flag, INSTANCE_FILE, path } from './flags.js';
import { notify, print } from './terminal.js';

const WRITERS = { csplib: { ending: 'txt', write: toCsplib }, minizinc: { ending: 'dzn', write: toMinizinc } };

export const convert = defineCommand(
  (command) =>
    command
      .positional('file', INSTANCE_FILE)
      .options({
        ...flag('to', 'csplib or minizinc; default: minizinc for --out *.dzn, else csplib', (text) =>
          parseChoice(text === 'dzn' ? 'minizinc' : text, ['csplib', 'minizinc'] as const),
        ),
        ...flag('out', 'A file, or a folder for several instances; default: standard output', path),
      })
      .example('$0 convert cars.param --to minizinc', 'Print one instance')
      .example('$0 convert data.txt --out csplib', "Split CSPLib's data.txt"),
  ({ file, to, out }) => {
    const instances = readInstances(file, notify);
    const { ending, write } = WRITERS[to ?? (out?.endsWith('.dzn') ? 'minizinc' : 'csplib')];
    if (out === undefined || out === '-') {
      if (instances.length > 1) {
        throw new InputError(
          `${file} holds ${instances.length} instances; give --out FOLDER, or name one, as in "${splitSelector(file).file}#${instances[0].name}"`,
        );
      }
      return print(write(instances[0]));
    }
    const toFolder = instances.length > 1 || isFolder(out) || /[/\\]$/.test(out);
    const targets = instances.map(({ name }) => (toFolder ? join(out, `${name}.${ending}`) : out));
    if (targets.some((target) => isPartOf(file, target))) {
      throw new InputError(`${file} would be overwritten; choose another --out`);
    }
    const files = instances.map((instance, i) => ({ path: targets[i], text: write(instance) }));
    if (toFolder) refuseToReplace(files);
    for (const one of files) writeWhole(one.path, one.text);
    print(targets.join('\n'));
  },
);
