import type { Argv } from 'yargs';
import { formatValue, type Value } from '../../solver/parameters.js';
import { InputError } from '../../solver/problem/errors.js';
import { formatLine } from '../../solver/problem/formats/line-text.js';
import { DEFAULT_OBJECTIVE, perObjective } from '../../solver/problem/objective.js';
import { effectiveParameters, findSolver, SOLVERS } from '../../solver/registry.js';
import { MAX_SEED } from '../../solver/solve.js';
import { parseValue } from '../../solver/spelling.js';
import { parseDuration, parseWork } from '../config/values.js';
import { readInstance } from '../instances/read.js';
import { lineSvg, lineText, overloadsOf, pictureOf } from '../report/plots/line-picture.js';
import { solveOne } from '../run/solve-one.js';
import { defineCommand } from './command.js';
import { flag, INSTANCE_FILE, JSON_FLAG, objectiveFlag, path, whole } from './flags.js';
import { notify, onInterrupt, output, print, terminalWidth } from './terminal.js';
import { kebab } from './words.js';

function addParameterFlags(command: Argv): void {
  for (const solver of SOLVERS.values()) {
    for (const [name, declaration] of Object.entries(solver.parameters)) {
      const choices = 'choices' in declaration ? ` (${declaration.choices.join(', ')})` : '';
      // A flag alone switches on, and --no-flag off.
      const read = (text: string): Value =>
        parseValue(declaration, text === '' && declaration.kind === 'flag' ? true : text);
      const [option] = Object.values(
        flag(
          kebab(name),
          `${declaration.help}${choices}; default ${formatValue(declaration.default)}`,
          read,
          declaration.kind === 'flag',
        ),
      );
      command.option(kebab(name), {
        ...option,
        requiresArg: declaration.kind !== 'flag',
        group: `Parameters of ${solver.name} (work: ${solver.workUnit}):`,
      });
    }
  }
}

/** Where no solver is named, a parameter names its own. */
function chooseSolver(
  named: string | undefined,
  flags: Record<string, unknown>,
): { solver?: string; parameters: Record<string, Value> } {
  const given = [...SOLVERS.values()].flatMap(({ name: owner, parameters }) =>
    Object.keys(parameters).flatMap((name) =>
      flags[kebab(name)] === undefined ? [] : { owner, name, value: flags[kebab(name)] as Value },
    ),
  );
  const solver = named ?? given[0]?.owner;
  const stray = given.find(({ owner }) => owner !== solver);
  if (stray) throw new InputError(`--${kebab(stray.name)} is a parameter of ${stray.owner}, not of ${solver}`);
  return { solver, parameters: Object.fromEntries(given.map(({ name, value }) => [name, value])) };
}

export const solve = defineCommand(
  (command) => {
    const own = command
      .positional('file', INSTANCE_FILE)
      .options({
        ...flag('solver', `${[...SOLVERS.keys()].join(', ')}; default: fast`, (text) => findSolver(text).name),
        ...objectiveFlag('What to minimise, by default the first of'),
        ...flag('seed', 'Default 1', whole(0, MAX_SEED)),
        ...flag('time-limit', 'Seconds of search, or a time such as 10m; default 10', parseDuration),
        ...flag('work-limit', "A limit in the solver's own steps", parseWork),
        bound: { type: 'boolean', describe: 'Prove a lower bound and stop there; on unless a solver is named' },
        ...JSON_FLAG,
        draw: { type: 'boolean', describe: 'Draw the line in the terminal' },
        ...flag('svg', 'Draw the line into this file', path),
      })
      .example('$0 solve cars.txt --draw', 'The best line, and whether it is optimal')
      .example('$0 solve cars.txt --solver paper --methods lns+block --json', "The paper's solver without shifting");
    own.group(
      ['solver', 'objective', 'seed', 'time-limit', 'work-limit', 'bound', 'json', 'draw', 'svg'],
      'Search and output:',
    );
    addParameterFlags(own);
    return own;
  },
  async (flags) => {
    const instance = readInstance(flags.file, notify);
    const { solver: named, parameters } = chooseSolver(flags.solver, flags);
    const {
      seed = 1,
      objective = DEFAULT_OBJECTIVE,
      bound = named === undefined || (flags.solver === undefined && named === 'fast'),
    } = flags;
    const solver = named ?? 'fast';
    effectiveParameters(findSolver(solver), parameters);
    const options = {
      solver,
      parameters,
      objective,
      seed,
      timeLimit: flags['time-limit'],
      workLimit: flags['work-limit'],
    };
    const solution = await solveOne(instance, options, bound, onInterrupt());
    const { cost, seconds, work, sequence, improvements, lowerBound, status } = solution;

    const gap = lowerBound === undefined ? undefined : cost - lowerBound;
    const secondsToBest = improvements[improvements.length - 1].seconds;
    if (flags.json) {
      print(
        JSON.stringify({
          instance: instance.name,
          solver,
          seed,
          status,
          objective,
          cost,
          ...perObjective((name) => solution[name]),
          lowerBound,
          gap,
          optimal: gap === 0,
          seconds,
          secondsToBest,
          work,
          sequence,
        }),
      );
    } else {
      const quality = gap === 0 ? ' (optimal)' : gap === undefined ? '' : ` (lower bound ${lowerBound}, gap ${gap})`;
      print(
        `${objective} ${cost}${quality}\nseconds ${seconds} (best line after ${secondsToBest}; solver ${solver}, seed ${seed})\nsolution ${formatLine(sequence)}`,
      );
    }
    // Beside JSON, the drawing must not spoil standard output.
    if (flags.draw) {
      (flags.json ? process.stderr : process.stdout).write(
        `\n${lineText(pictureOf(instance, sequence), Math.min(120, terminalWidth()))}`,
      );
    }
    if (flags.svg) output(flags.svg, `${lineSvg(pictureOf(instance, sequence), overloadsOf)}\n`);
  },
);
