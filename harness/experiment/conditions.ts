// Conditional parameters: which are inactive in a configuration, by the config file's `when` or a built-in solver's
// rule.
import type { Parameters, Value } from '../../solver/parameters.js';
import { rulesFor, type NamedSolver } from '../../solver/registry.js';
import { matches, type Pattern } from './ranges.js';

export interface Condition {
  readonly name: string;
  /** The parameter is active in the configurations that match any of these. */
  readonly patterns: readonly Pattern[];
  /** Its value in the other configurations. */
  readonly otherwise?: Value;
}

export interface Conditional extends NamedSolver {
  /** Each comes after the conditions of the parameters that it depends on. */
  readonly conditions?: readonly Condition[];
}

interface Inactivity {
  readonly inactive: readonly string[];
  /** The values of the parameters that a `when` condition makes inactive. */
  readonly fallbacks: Parameters;
}

/** `values` include the defaults. A parameter that depends on an inactive one is inactive too. */
export function inactivityIn(branch: Conditional, values: Parameters): Inactivity {
  const inactive: string[] = [];
  const fallbacks: Record<string, Value> = {};
  const holds = (pattern: Pattern): boolean => matches(pattern, values) && !inactive.some((name) => name in pattern);
  for (const { name, patterns, otherwise } of branch.conditions ?? []) {
    if (patterns.some(holds)) continue;
    inactive.push(name);
    if (otherwise !== undefined) fallbacks[name] = otherwise;
  }
  return {
    inactive: [...inactive, ...(rulesFor(branch)?.idle?.({ ...values, ...fallbacks }) ?? [])],
    fallbacks,
  };
}
