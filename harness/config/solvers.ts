// The solvers that a config file can name: the built-in ones, and its own modules and outside programs.
import { resolve } from 'node:path';
import { defaultsOf, type Parameters, type Value } from '../../solver/parameters.js';
import { InputError } from '../../solver/problem/errors.js';
import { ownerOf, SHARED_PARAMETERS, SOLVERS, type SolverKind } from '../../solver/registry.js';
import { numberIn, parseValue, show } from '../../solver/spelling.js';
import { warn, type Notify } from '../../solver/warnings.js';
import type { Program } from '../experiment/experiment.js';
import { moduleRevision, probeModule } from '../modules/revision.js';
import type { ModuleSources } from '../modules/sources.js';
import { expandHome } from '../system/home.js';
import { WARNINGS } from '../text/warnings.js';
import { filesUnder, hashUnder } from './covered.js';
import { atPath, type ConfigDocument } from './document.js';
import { explicitText, singleValue } from './items.js';
import { moduleParameters } from './module-parameters.js';
import { impliedParameters, isShared, valuesGivenTo } from './ownership.js';
import { ownPlaceholders, programFiles, programRevision } from './program.js';
import type { Config } from './schema.js';

export interface SolverEntry {
  readonly name: string;
  readonly kind: SolverKind;
  /** Its parameters. */
  readonly names: readonly string[];
  /** Those that a portfolio has from `paper`, and so always shares with it. */
  readonly inherited?: readonly string[];
  readonly defaults: Parameters;
  /** Values that apply unless a configuration sets its own. They are part of a run's id, unlike the defaults. */
  readonly presets: Parameters;
  readonly program?: Program;
  readonly module?: ModuleSources;
  /** The files that its revision covers. */
  covered(parameters: Parameters): string[];
  read(name: string, value: unknown): Value;
  /** For a program, this finds and hashes it. */
  revision(parameters: Parameters): number | string;
}

const isOption = (value: unknown): boolean => typeof value === 'string' && /^--?[A-Za-z]/.test(value);

/**
 * Numbers stay numbers in CSV, but "007" reaches the program as it was written. An empty list leaves the argument out,
 * and so does empty text if the parameter's other values are options, as in ['', --restarts].
 */
function readArgument(given: unknown, allValues: () => unknown[]): Value {
  const value = explicitText(given) ?? given;
  if (Array.isArray(value) && value.length === 0) return [];
  if (typeof value === 'object') throw new InputError(`expected a number or text, but found ${show(value)}`);
  const others = given === '' ? allValues().filter((one) => String(one) !== '') : [];
  if (others.length > 0 && others.every(isOption)) return [];
  const number = numberIn(value);
  return number !== undefined && String(number) === String(value) ? number : String(value);
}

/** The values under a solver's own `parameters`. */
function presetsOf(
  { document, name }: Place,
  own: Own,
  { defaults, read }: Pick<SolverEntry, 'defaults' | 'read'>,
): Parameters {
  const presets = Object.entries(own.parameters ?? {}).map(([key, value]) => {
    const path = ['solvers', name, 'parameters', key];
    const single = Object.hasOwn(defaults, key) ? value : singleValue(document, value, path);
    return [key, atPath(document, path, () => read(key, single))];
  });
  return Object.fromEntries(presets);
}

type Own = NonNullable<Config['solvers']>[string];

interface Place {
  readonly document: ConfigDocument;
  readonly folder: string;
  readonly name: string;
}

function programEntry(place: Place, command: string[], own: Own, config: Config): SolverEntry {
  const { document, folder, name } = place;
  const implied = impliedParameters(config);
  const { files = [], parameters = {}, exitCodes, env } = own;
  const names = ownPlaceholders([...command, ...Object.values(env ?? {})], [...Object.keys(parameters), ...implied]);
  const unused = Object.keys(parameters).find((key) => !names.includes(key));
  if (unused) {
    throw document.fault(['solvers', name, 'parameters', unused], `the command has no placeholder {${unused}}`);
  }
  const read = (key: string, value: unknown): Value =>
    readArgument(value, () => [...valuesGivenTo(config, key), parameters[key] ?? '']);
  const program = { command, files, folder, exitCodes, env, config: resolve(document.file) };
  return {
    name,
    kind: 'program',
    names,
    program,
    defaults: {},
    presets: presetsOf(place, own, { defaults: {}, read }),
    read,
    revision: (given) => atPath(document, ['solvers', name, 'command'], () => programRevision(program, given)),
    covered: (given) => programFiles(program, given),
  };
}

/** A module that declares no parameters takes `implied`. */
function moduleEntry({ document, folder, name }: Place, module: string, own: Own, implied: string[]): SolverEntry {
  const at = <T>(path: string[], read: () => T): T => atPath(document, ['solvers', name, ...path], read);
  const stray = (['exitCodes', 'env'] as const).find((key) => own[key]);
  if (stray) throw document.fault(['solvers', name, stray], 'this key is for a command, not for a module');
  const { files = [], parameters = {} } = own;
  const [entry, config] = [resolve(folder, expandHome(module)), resolve(document.file)];
  const probe = at(['module'], () => probeModule(entry));
  const listed = at(['files'], () => ({
    paths: files.flatMap((one) => filesUnder(one, folder, config)),
    hashes: files.map((one) => hashUnder(one, folder, config)),
  }));
  const { revision, sources, covered } = moduleRevision(entry, folder, probe, listed);
  const { names, inherited, defaults, read } = moduleParameters(probe, [...Object.keys(parameters), ...implied]);
  return {
    name,
    kind: probe.ownMethods ? 'portfolio' : 'module',
    names,
    inherited,
    module: sources,
    defaults,
    presets: presetsOf({ document, folder, name }, own, { defaults, read }),
    read,
    revision: () => revision,
    covered: () => [...covered],
  };
}

export function solverEntries(
  document: ConfigDocument,
  config: Config,
  folder: string,
  notify: Notify,
): Map<string, SolverEntry> {
  const entries = new Map<string, SolverEntry>();
  for (const { name, parameters, revision } of SOLVERS.values()) {
    entries.set(name, {
      name,
      kind: 'built-in',
      names: Object.keys(parameters),
      defaults: defaultsOf(parameters),
      presets: {},
      read: (key, value) => parseValue(parameters[key], value),
      revision: () => revision,
      covered: () => [],
    });
  }
  for (const [name, own] of Object.entries(config.solvers ?? {})) {
    if (entries.has(name)) throw document.fault(['solvers', name], 'this is the name of a built-in solver');
    const { command, module } = own;
    const place = { document, folder, name };
    if (command && module === undefined) {
      entries.set(name, programEntry(place, command, own, config));
    } else if (module !== undefined && !command) {
      entries.set(name, moduleEntry(place, module, own, impliedParameters(config)));
    } else throw document.fault(['solvers', name], 'give either a command or a module');
  }
  for (const own of [...entries.values()].filter(({ name }) => !SOLVERS.has(name))) {
    for (const name of own.names.filter((one) => !own.inherited?.includes(one) && !isShared(config, one))) {
      const builtIn = entries.get(ownerOf(name)?.name ?? '');
      if (builtIn) entries.set(builtIn.name, { ...builtIn, names: builtIn.names.filter((other) => other !== name) });
      if (name === 'objective' || SHARED_PARAMETERS.includes(name)) {
        warn(notify, WARNINGS.unknownSharedValue(name, builtIn?.name ?? 'carseq', own.name));
      }
    }
  }
  return entries;
}
