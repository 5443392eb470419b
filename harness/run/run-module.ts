// A user's module in a pool thread.
import { searchWith, type ModuleOptions, type SolverModule } from '../../solver/module.js';
import type { Instance } from '../../solver/problem/instance.js';
import { getOrMake } from '../system/maps.js';
import { describeUserError, importBundle } from '../system/user-code.js';
import { warmUps } from './warm-up.js';

const loaded = new Map<string, Promise<unknown>>();

/** Runs share an instance, so a search that sorts its classes in place would change the later ones. */
function frozen<T>(value: T): T {
  if (typeof value !== 'object' || Object.isFrozen(value)) return value;
  Object.values(value as object).forEach(frozen);
  return Object.freeze(value);
}

/** Loads and warms the module, and returns its search. `onStart` hears of each search that begins. */
export async function prepareModule(
  path: string,
  instance: Instance,
  options: ModuleOptions,
  onStart: () => void,
): Promise<(onPulse: () => void) => ReturnType<typeof searchWith>> {
  const solver = (await getOrMake(loaded, path, () => importBundle(path))) as SolverModule;
  const search = (more: Partial<ModuleOptions>): ReturnType<typeof searchWith> => {
    onStart();
    return searchWith(solver, frozen(instance), { ...options, ...more }).catch((error: unknown) => {
      throw new Error(describeUserError(error));
    });
  };
  // With the run's own seed, so that no other seed's fault can cost this run. Its own shows in the timed search.
  for (const timeLimit of warmUps(path)) await search({ timeLimit }).catch(() => {});
  return (onPulse) => search({ onPulse });
}
