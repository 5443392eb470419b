// A folder's copies of its instances, each named by its hash.
import { join } from 'node:path';
import { InputError } from '../../solver/problem/errors.js';
import { asStored, toStoredText } from '../../solver/problem/formats/stored.js';
import type { Instance } from '../../solver/problem/instance.js';
import type { Objective } from '../../solver/problem/objective.js';
import { instanceId } from '../instances/id.js';
import { readInstance } from '../instances/read.js';
import { writeIfChanged } from '../system/files.js';

export const instancePath = (folder: string, id: string): string => join(folder, 'instances', `${id}.txt`);

export function storeInstance(folder: string, id: string, instance: Instance): void {
  writeIfChanged(instancePath(folder, id), toStoredText(instance));
}

const recent = new Map<string, Instance>();

function readCopy(path: string, id: string): Instance {
  const instance = readInstance(path);
  if (instanceId(asStored(instance)) !== id) {
    throw InputError.at(path, undefined, 'this copy was changed; running the config file again restores it');
  }
  if (recent.size >= 1000) recent.clear();
  recent.set(path, instance);
  return instance;
}

/** As it was stored or, for a run, as its objective sees it: a table may have configurations under `roadef` and under others. */
export function storedInstance(folder: string, id: string, objective?: Objective): Instance {
  const path = instancePath(folder, id);
  const instance = recent.get(path) ?? readCopy(path, id);
  return objective === undefined || objective === 'roadef' ? asStored(instance) : instance;
}
