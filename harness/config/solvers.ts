// The solvers that a config can name: the built-in ones and its own outside programs.
import { defaultsOf, type Parameters, type Value } from '../../solver/parameters.js';
import { InputError } from '../../solver/problem/errors.js';
import { SOLVERS } from '../../solver/registry.js';
import { parseValue, show } from '../../solver/spelling.js';
import type { Program } from '../experiment.js';
import { ownPlaceholders, programRevision } from '../outside/program.js';
import { atPath, type ConfigDocument } from './document.js';
import type { Config } from './schema.js';

export interface SolverEntry {
  readonly name: string;
  /** Its parameters. */
  readonly names: readonly string[];
  readonly defaults: Parameters;
  /** Values that apply unless a row sets its own. They are part of a run's name, unlike the defaults. */
  readonly presets: Parameters;
  readonly program?: Program;
  read(name: string, value: unknown): Value;
  /** For a program, this finds and hashes it. */
  revision(parameters: Parameters): number | string;
}

/** Numbers stay numbers in CSV, but "007" reaches the program as it was written. */
function readArgument(value: unknown): Value {
  if (typeof value === 'object') throw new InputError(`expected a number or text, but found ${show(value)}`);
  return Number.isFinite(Number(value)) && String(Number(value)) === String(value) ? Number(value) : String(value);
}

export function solverEntries(document: ConfigDocument, config: Config, folder: string): Map<string, SolverEntry> {
  const entries = new Map<string, SolverEntry>();
  for (const { name, parameters, revision } of SOLVERS.values()) {
    entries.set(name, {
      name,
      names: Object.keys(parameters),
      defaults: defaultsOf(parameters),
      presets: {},
      read: (key, value) => parseValue(parameters[key], value),
      revision: () => revision,
    });
  }
  for (const [name, { command, files = [], parameters = {} }] of Object.entries(config.solvers ?? {})) {
    if (entries.has(name)) throw document.fault(['solvers', name], 'this is the name of a built-in solver');
    const names = ownPlaceholders(command);
    const unused = Object.keys(parameters).find((key) => !names.includes(key));
    if (unused) {
      throw document.fault(['solvers', name, 'parameters', unused], `the command has no placeholder {${unused}}`);
    }
    const program = { command, files, folder };

    entries.set(name, {
      name,
      names,
      program,
      defaults: {},
      presets: Object.fromEntries(Object.entries(parameters).map(([key, value]) => [key, readArgument(value)])),
      read: (_key, value) => readArgument(value),
      revision: (given) => atPath(document, ['solvers', name, 'command'], () => programRevision(program, given)),
    });
  }
  return entries;
}
