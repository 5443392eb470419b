import { toStoredText } from '../../solver/problem/formats/stored.js';
import type { Instance } from '../../solver/problem/instance.js';
import { sha256 } from '../system/hash.js';

export const instanceHash = (instance: Instance): string => sha256(toStoredText(instance));
export const idOfHash = (hash: string): string => hash.slice(0, 12);

/** Names an instance by its numbers, and a whole production day by all that it has. */
export const instanceId = (instance: Instance): string => idOfHash(instanceHash(instance));
