// The user's copies of the public instances, in the form in which a sweep stores them.
import { join } from 'node:path';
import { InputError, orElse } from '../../solver/problem/errors.js';
import { parseInstances } from '../../solver/problem/formats/parse.js';
import { asStored } from '../../solver/problem/formats/stored.js';
import type { Instance } from '../../solver/problem/instance.js';
import { readInput } from '../system/files.js';
import { cacheFolder } from '../system/home.js';
import { PUBLIC_IDS, SETS } from './catalogue.js';
import { instanceId } from './id.js';

export function cachePath(name: string): string {
  return join(cacheFolder('instances'), `${name}.txt`);
}

/** A copy that was changed or damaged counts as absent. */
export function readCached(name: string): Instance | undefined {
  const path = cachePath(name);
  const [instance] = orElse(
    () => parseInstances(readInput(path), path),
    () => [],
  );
  return instance && instanceId(asStored(instance)) === PUBLIC_IDS[name] ? instance : undefined;
}

export function readSet(set: string, names = SETS[set]): Instance[] {
  const instances = names.map(readCached).filter((instance) => instance !== undefined);
  if (instances.length === names.length) return instances;
  const lacking =
    names.length === 1
      ? `${names[0]} of the set ${set} is not`
      : `the set ${set} lacks ${names.length - instances.length} of ${names === SETS[set] ? 'its' : 'these'} ${names.length} instances`;
  throw new InputError(
    `${lacking} in ${cacheFolder('instances')}; ` +
      `get ${names.length === 1 ? 'it' : 'them'} with "carseq instances fetch ${set}", or "carseq instances import PATH" for local copies`,
  );
}
