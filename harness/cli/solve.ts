import { InputError } from '../../solver/problem/errors.js';
import { toSolutionFile, warnOfFragileIdents } from '../../solver/problem/formats/roadef-write.js';
import { formatSequence } from '../../solver/problem/formats/sequence-text.js';
import { DEFAULT_OBJECTIVE } from '../../solver/problem/objective.js';
import { MAX_SEED } from '../../solver/solve.js';
import { parseDuration, parseWork } from '../config/values.js';
import { readInitial } from '../instances/initial.js';
import { isPartOf, readOne, takenUnder } from '../instances/read.js';
import { paintsFor, sequenceSvg, sequenceText } from '../report/plots/sequence-picture.js';
import { pictureKeyOf, pictureOf, type SequencePicture } from '../report/plots/sequence-slots.js';
import { solutionJson, solutionText } from './solution.js';
import { solveOne } from '../run/solve-one.js';
import { MOST_THREADS } from '../system/cores.js';
import { defineCommand } from './command.js';
import { flag, INSTANCE_FILE, JSON_FLAG, objectiveFlag, path, whole } from './flags.js';
import { addParameterFlags, chooseSolver, SOLVER_FLAGS } from './solver-flags.js';
import { notify, onInterrupt, output, print, terminalWidth } from './terminal.js';

const FLAGS = {
  ...SOLVER_FLAGS,
  ...objectiveFlag('What to minimise, by default the first of'),
  ...flag('initial', 'Start from the sequence in this file: anything that "verify" reads', path),
  ...flag('seed', 'Default 1', whole(0, MAX_SEED)),
  ...flag('time-limit', 'Seconds of search, or a time such as 10m; default 10', parseDuration),
  ...flag('work-limit', "A limit in the solver's own steps", parseWork),
  ...flag('threads', 'Searches at a time, each with the next seed; default 1', whole(1, MOST_THREADS)),
  bound: { type: 'boolean', describe: 'Prove a lower bound and stop there; on unless a solver is named' },
  ...JSON_FLAG,
  ...flag('solution', 'Write the sequence into this file; under roadef, as lines of rank;ident', path),
  draw: { type: 'boolean', describe: 'Draw the sequence in the terminal' },
  ...flag('svg', 'Draw the sequence into this file', path),
} as const;

export const solve = defineCommand(
  (command) => {
    const own = command
      .positional('file', INSTANCE_FILE)
      .options(FLAGS)
      .group(Object.keys(FLAGS), 'Search and output:')
      .example('$0 solve cars.txt --draw', 'The best sequence, and whether it is optimal')
      .example('$0 solve monday --objective roadef --solution order.txt', "A plant's day, with paint and priorities")
      .example('$0 solve cars.txt --solver paper --methods lns+block --json', "The paper's solver without shifting")
      .example('$0 solve cars.txt --solver ./mine.ts --set width=12', 'One run of a module');
    addParameterFlags(own);
    return own;
  },
  async (flags) => {
    const { objective = DEFAULT_OBJECTIVE } = flags;
    const { solver: named, parameters, module } = await chooseSolver(flags, objective);
    const {
      seed = 1,
      threads = 1,
      solution: file,
      bound = named === undefined || (flags.solver === undefined && named === 'fast'),
    } = flags;
    const solver = named ?? 'fast';

    const read = readOne(flags.file, notify);
    const instance = takenUnder(read, objective, notify);
    if (file && file !== '-' && isPartOf(flags.file, file)) {
      throw new InputError(`${file} is the instance, or a file of it; choose another --solution`);
    }
    const options = {
      solver,
      parameters,
      objective,
      seed,
      timeLimit: flags['time-limit'],
      workLimit: flags['work-limit'],
      initial: flags.initial === undefined ? undefined : readInitial(flags.initial, read, objective),
    };
    const solution = await solveOne(instance, options, { module, withBound: bound, threads, signal: onInterrupt() });
    const { sequence, vehicles } = solution;
    const solved = { instance, solver, objective, threads, solution };
    // The sequence is printed first, so that a file that cannot be written does not lose it.
    if (file !== '-') print(flags.json ? solutionJson(solved) : solutionText(solved));
    if (file) output(file, vehicles ? toSolutionFile(vehicles) : `${formatSequence(sequence)}\n`);
    if (file && file !== '-' && vehicles) warnOfFragileIdents(file, vehicles, notify);
    const picture = (): SequencePicture => pictureOf(pictureKeyOf(instance), sequence);
    // Beside JSON, the drawing must not spoil standard output.
    if (flags.draw) {
      (flags.json ? process.stderr : process.stdout).write(
        `\n${sequenceText(picture(), Math.min(120, terminalWidth()))}`,
      );
    }
    if (flags.svg) output(flags.svg, `${sequenceSvg(picture(), paintsFor)}\n`);
  },
);
