// The solvers that a config file can name: the built-in ones, and its own modules and outside programs.
import { resolve } from 'node:path';
import { defaultsOf, type Declarations, type Parameters, type Value } from '../../solver/parameters.js';
import { InputError } from '../../solver/problem/errors.js';
import { ownerOf, SOLVERS, type SolverKind } from '../../solver/registry.js';
import { numberIn, parseValue, show } from '../../solver/spelling.js';
import type { Program } from '../experiment/experiment.js';
import { moduleRevision, probeModule } from '../modules/revision.js';
import type { ModuleSources } from '../modules/sources.js';
import { expandHome, markHome } from '../system/home.js';
import { filesUnder, hashUnder } from './covered.js';
import { atPath, type ConfigDocument } from './document.js';
import { explicitText, singleValue } from './items.js';
import { moduleParameters } from './module-parameters.js';
import { ownPlaceholders, programFiles, programRevision } from './program.js';
import type { Config } from './schema.js';
import { isReserved, reservedName, settingsOf, type Setting } from './settings.js';

export interface SolverEntry {
  readonly name: string;
  readonly kind: SolverKind;
  /** Its parameters. */
  readonly names: readonly string[];
  /** Of a built-in solver, and of the parameters that a portfolio has from `paper`. */
  readonly declarations: Declarations;
  readonly defaults: Parameters;
  /** Values that apply unless a configuration sets its own. They are part of a run's id, unlike the defaults. */
  readonly presets: Parameters;
  /** Of each run, if more than one. */
  readonly cores?: number;
  readonly program?: Program;
  readonly module?: ModuleSources;
  /** The files that its revision covers. */
  covered(parameters: Parameters): string[];
  read(this: void, name: string, value: unknown): Value;
  /** Finds and hashes a program's files. */
  revision(parameters: Parameters): number | string;
}

type Own = NonNullable<Config['solvers']>[string];

type WithoutPresets = Omit<SolverEntry, 'presets'>;

interface Place {
  readonly document: ConfigDocument;
  readonly folder: string;
  readonly name: string;
}

/** Every mapping of a config file that sets parameters. */
function mappingsOf(config: Config): Readonly<Record<string, unknown>>[] {
  return [config, ...(config.tables ?? [])]
    .flatMap(({ grid, parameters, rows = [] }) => [grid, parameters, ...rows.map((row) => row.parameters)])
    .filter((mapping) => mapping !== undefined);
}

/** The parameters of a module that declares none: all that the config file sets, but for a built-in solver in use. */
function impliedParameters(config: Config): string[] {
  const used = (config.tables ?? [{}])
    .map((table) => ({ ...config, ...table }))
    .flatMap(({ solver = 'paper', grid, rows = [{}] }) => grid?.solver ?? rows.map((row) => row.solver ?? solver))
    .map((name) => String(name).toLowerCase());
  const names = mappingsOf(config).flatMap(Object.keys);
  return names.filter((name) => !isReserved(name) && !used.includes(ownerOf(name)?.name ?? ''));
}

/** Values end up in labels, the journal and CSV files, none of which may hold the home path. */
const publishable = (value: Value): Value => (typeof value === 'string' ? markHome(value) : value);

const coresOf = ({ cores = 1 }: Own): number | undefined => (cores > 1 ? cores : undefined);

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
  return number !== undefined && String(number) === String(value) ? number : markHome(String(value));
}

/** Parses settings that each have a single value. Of two settings with one name, the later counts. */
export function readSettings(
  document: ConfigDocument,
  { defaults, read }: Pick<SolverEntry, 'defaults' | 'read'>,
  settings: readonly Setting[],
): Parameters {
  const values = settings.map(({ name, value, path }) => {
    const single = Object.hasOwn(defaults, name) ? value : singleValue(document, value, path);
    return [name, atPath(document, path, () => read(name, single))];
  });
  return Object.fromEntries(values);
}

function programEntry({ document, folder, name }: Place, command: string[], own: Own, config: Config): WithoutPresets {
  const { files = [], parameters = {}, exitCodes, env } = own;
  const names = ownPlaceholders([...command, ...Object.values(env ?? {})]).filter((key) => key !== 'objective');
  if (names.includes('solver')) throw document.fault(['solvers', name, 'command'], reservedName('solver'));
  const unused = Object.keys(parameters).find((key) => !names.includes(key));
  if (unused) {
    throw document.fault(['solvers', name, 'parameters', unused], `the command has no placeholder {${unused}}`);
  }
  const read = (key: string, value: unknown): Value =>
    readArgument(value, () => [...mappingsOf(config), parameters].flatMap((mapping) => mapping[key] ?? []));
  const program = { command, files, folder, exitCodes, env, cores: coresOf(own), config: resolve(document.file) };
  return {
    name,
    kind: 'program',
    cores: program.cores,
    names,
    program,
    declarations: {},
    defaults: {},
    read,
    revision: (given) => atPath(document, ['solvers', name, 'command'], () => programRevision(program, given)),
    covered: (given) => programFiles(program, given),
  };
}

function moduleEntry({ document, folder, name }: Place, module: string, own: Own, config: Config): WithoutPresets {
  const at = <T>(path: string[], read: () => T): T => atPath(document, ['solvers', name, ...path], read);
  const stray = (['exitCodes', 'env'] as const).find((key) => own[key]);
  if (stray) throw document.fault(['solvers', name, stray], 'this key is for a command, not for a module');
  const { files = [], parameters = {} } = own;
  const implied = [...Object.keys(parameters), ...impliedParameters(config)];
  const [entry, configFile] = [resolve(folder, expandHome(module)), resolve(document.file)];
  const probe = at(['module'], () => probeModule(entry));
  const listed = at(['files'], () => ({
    paths: files.flatMap((one) => filesUnder(one, folder, configFile)),
    hashes: [...files.map((one) => hashUnder(one, folder, configFile)), ...[coresOf(own) ?? []].flat()],
  }));
  const { revision, sources, covered } = moduleRevision(entry, folder, probe, listed);
  const declared = at(['module'], () => moduleParameters(probe, implied));
  const defaults = Object.fromEntries(
    Object.entries(declared.defaults).map(([key, value]) => [key, publishable(value)]),
  );
  const read = (key: string, value: unknown): Value => publishable(declared.read(key, value));
  return {
    ...declared,
    name,
    kind: probe.ownMethods ? 'portfolio' : 'module',
    cores: coresOf(own),
    module: sources,
    defaults,
    read,
    revision: () => revision,
    covered: () => [...covered],
  };
}

export function solverEntries(document: ConfigDocument, config: Config, folder: string): Map<string, SolverEntry> {
  const entries = new Map<string, SolverEntry>();
  for (const { name, parameters, revision } of SOLVERS.values()) {
    entries.set(name, {
      name,
      kind: 'built-in',
      names: Object.keys(parameters),
      declarations: parameters,
      defaults: defaultsOf(parameters),
      presets: {},
      read: (key, value) => parseValue(parameters[key], value),
      revision: () => revision,
      covered: () => [],
    });
  }
  for (const [name, own] of Object.entries(config.solvers ?? {})) {
    if (entries.has(name)) throw document.fault(['solvers', name], 'this is the name of a built-in solver');
    const presets = settingsOf(own.parameters, ['solvers', name, 'parameters']);
    const reserved = presets.find((preset) => isReserved(preset.name));
    if (reserved) throw document.fault(reserved.path, reservedName(reserved.name));
    const { command, module } = own;
    if (!command === !module) throw document.fault(['solvers', name], 'give either a command or a module');
    const place = { document, folder, name };
    const entry = command
      ? programEntry(place, command, own, config)
      : moduleEntry(place, module as string, own, config);
    entries.set(name, { ...entry, presets: readSettings(document, entry, presets) });
  }
  return entries;
}
