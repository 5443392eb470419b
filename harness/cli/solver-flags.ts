// The flags of `solve` that choose a solver, built in or a module, and set its parameters.
import type { Argv } from 'yargs';
import { formatValue, type Parameters } from '../../solver/parameters.js';
import { InputError, quote } from '../../solver/problem/errors.js';
import type { Objective } from '../../solver/problem/objective.js';
import {
  assertSupports,
  conflictIn,
  effectiveParameters,
  findSolver,
  ownerOf,
  rulesFor,
  SOLVERS,
} from '../../solver/registry.js';
import { parseValue, within } from '../../solver/spelling.js';
import type { ModuleSources } from '../modules/sources.js';
import { kebab } from './argv.js';
import { flag, flags, path } from './flags.js';

/** A parameter as the command line gives it. */
interface Setting {
  readonly flag: string;
  readonly name: string;
  readonly text: string;
}

interface ChosenSolver {
  /** Undefined where no flag names one. */
  readonly solver?: string;
  readonly parameters: Parameters;
  readonly module?: ModuleSources;
}

const isModulePath = (text: string): boolean => /[./\\]/.test(text);

function parseSetting(text: string): Setting {
  const [, name, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (!name) throw new InputError(`expected NAME=VALUE, but found ${quote(text)}`);
  return { flag: `--set ${name}`, name, text: value };
}

export const SOLVER_FLAGS = {
  ...flag('solver', `${[...SOLVERS.keys()].join(', ')}, or the file of a module; default: fast`, (text) =>
    isModulePath(text) ? path(text) : findSolver(text).name,
  ),
  ...flags('set', "A parameter as NAME=VALUE, such as one of a module's own", parseSetting),
};

export function addParameterFlags(command: Argv): void {
  for (const solver of SOLVERS.values()) {
    for (const [name, declaration] of Object.entries(solver.parameters)) {
      const isSwitch = declaration.kind === 'flag';
      const choices = 'choices' in declaration ? ` (${declaration.choices.join(', ')})` : '';
      const help = `${declaration.help}${choices}; default ${formatValue(declaration.default) || 'none'}`;
      // A flag alone switches on, and --no-flag off.
      const read = (text: string): Setting => ({
        flag: `--${kebab(name)}`,
        name,
        text: text === '' && isSwitch ? 'true' : text,
      });
      command.option(kebab(name), {
        ...flag(kebab(name), help, read, isSwitch)[kebab(name)],
        requiresArg: !isSwitch,
        group: `Parameters of ${solver.name} (work: ${solver.workUnit}):`,
      });
    }
  }
}

function chooseBuiltIn(named: string | undefined, settings: readonly Setting[], objective: Objective): ChosenSolver {
  // Where no solver is named, a parameter names its own.
  const name = named ?? ownerOf(settings[0]?.name ?? '')?.name;
  const solver = findSolver(name ?? 'fast');
  const values = settings.map(({ flag: given, name: parameter, text }) => {
    const owner = ownerOf(parameter);
    if (owner && owner !== solver) {
      throw new InputError(`${given} is a parameter of ${owner.name}, not of ${solver.name}`);
    }
    return [parameter, owner ? within(given, () => parseValue(owner.parameters[parameter], text)) : text];
  });
  const parameters = Object.fromEntries(values) as Parameters;
  effectiveParameters(solver, parameters);
  assertSupports(solver, objective);
  return { solver: name, parameters };
}

async function chooseModule(file: string, settings: readonly Setting[], objective: Objective): Promise<ChosenSolver> {
  const [{ moduleRevision, probeModule }, { moduleParameters }, { sharedReaper }] = await Promise.all([
    import('../modules/revision.js'),
    import('../config/module-parameters.js'),
    import('../system/reaper.js'),
  ]);
  // The run will need the reaper, which can start while the module is probed.
  void sharedReaper();
  const probe = probeModule(file);
  const { defaults, read } = moduleParameters(
    probe,
    settings.map(({ name }) => name),
  );
  const parameters = Object.fromEntries(
    settings.map(({ flag: given, name, text }) => [name, within(given, () => read(name, text))]),
  );
  const rules = rulesFor({ solver: file, kind: probe.ownMethods ? 'portfolio' : 'module' });
  if (rules) {
    assertSupports({ ...rules, name: file }, objective);
    const conflict = conflictIn(rules, { ...defaults, ...parameters });
    if (conflict) throw new InputError(conflict);
  }
  return { solver: file, parameters, module: moduleRevision(file, '.', probe, { paths: [], hashes: [] }).sources };
}

/** Checks the parameters, and that the solver can minimise the objective. */
export async function chooseSolver(
  given: { readonly solver?: string; readonly set?: readonly Setting[] } & Record<string, unknown>,
  objective: Objective,
): Promise<ChosenSolver> {
  const { solver, set = [] } = given;
  const names = [...SOLVERS.values()].flatMap(({ parameters }) => Object.keys(parameters));
  const settings = [...names.flatMap((name) => (given[kebab(name)] as Setting | undefined) ?? []), ...set];
  return solver !== undefined && isModulePath(solver)
    ? chooseModule(solver, settings, objective)
    : chooseBuiltIn(solver, settings, objective);
}
