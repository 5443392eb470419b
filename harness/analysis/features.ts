// The features of an instance, by their names in runs.csv and in `report --where`.
import type { InstanceEntry } from '../experiment/recipe.js';
import { utilisationOf } from '../experiment/utilisation.js';
import { setsOf } from '../instances/catalogue.js';
import { instancePath, storedInstance } from '../store/instances.js';
import { isFile } from '../system/files.js';

export interface Features {
  /** A public instance can be in several sets. */
  readonly set: readonly string[];
  readonly cars: number;
  /** These three are undefined if the folder has lost the instance's file. */
  readonly options?: number;
  readonly utilisation?: number;
  readonly max_utilisation?: number;
}

export function featuresOf(folder: string, { id, cars, set }: InstanceEntry): Features {
  const instance = isFile(instancePath(folder, id)) ? storedInstance(folder, id) : undefined;
  const use = instance && utilisationOf(instance);
  return {
    set: setsOf(id).length > 0 || set === undefined ? setsOf(id) : [set],
    cars,
    options: instance?.options.length,
    utilisation: use?.mean,
    max_utilisation: use?.most,
  };
}
