import { toCsplib } from '../../solver/problem/formats/write.js';
import type { Instance } from '../../solver/problem/instance.js';
import { sha256 } from '../system/hash.js';

/** Names an instance by its numbers. */
export function instanceId(instance: Instance): string {
  return sha256(toCsplib(instance)).slice(0, 12);
}
