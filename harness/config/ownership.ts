// Which solver a name in a config belongs to, where carseq took it up after a user's solver may have had it.
import { OBJECTIVES } from '../../solver/problem/objective.js';
import { LATER_PARAMETERS, ownerOf } from '../../solver/registry.js';
import { parseValue } from '../../solver/spelling.js';
import type { Config } from './schema.js';
import { parseRange } from './values.js';

const tablesOf = (config: Config): Pick<Config, 'solver' | 'grid' | 'parameters' | 'rows'>[] => [
  config,
  ...(config.tables ?? []),
];

function mappingsOf(config: Config): Readonly<Record<string, unknown>>[] {
  return tablesOf(config)
    .flatMap(({ grid, parameters, rows = [] }) => [grid, parameters, ...rows.map((row) => row.parameters)])
    .filter((mapping) => mapping !== undefined);
}

function isKnown(name: string, value: unknown): boolean {
  const declaration = ownerOf(name)?.parameters[name];
  if (!declaration) return OBJECTIVES.some((objective) => objective === String(value).toLowerCase());
  try {
    if (declaration.kind !== 'integer' || !parseRange(value)) parseValue(declaration, value);
    return true;
  } catch {
    return false;
  }
}

/** The later names to which the config gives a value that carseq does not know. */
export function foreignNames(config: Config): string[] {
  return ['objective', ...LATER_PARAMETERS].filter((name) =>
    mappingsOf(config)
      .flatMap((mapping) => mapping[name] ?? [])
      .some((value) => !isKnown(name, value)),
  );
}

/** The parameters that a config sets anywhere, and that are not meant for a built-in solver. */
export function unclaimedNames(config: Config): string[] {
  const named = tablesOf(config).flatMap(({ solver, grid, rows = [] }) =>
    [solver, grid?.solver, ...rows.map((row) => row.solver)].flat(),
  );
  const foreign = foreignNames(config);
  const isClaimed = (name: string): boolean =>
    LATER_PARAMETERS.includes(name)
      ? named.includes(ownerOf(name)?.name)
      : ['solver', 'objective'].includes(name) || ownerOf(name) !== undefined;
  return mappingsOf(config)
    .flatMap(Object.keys)
    .filter((name) => foreign.includes(name) || !isClaimed(name));
}
