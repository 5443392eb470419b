// The sequence that a search starts from, in any form that `verify` reads.
import { dayOf, instanceUnder } from '../../solver/problem/day.js';
import { InputError } from '../../solver/problem/errors.js';
import { parseCheckables } from '../../solver/problem/formats/checkable.js';
import type { Instance, Sequence } from '../../solver/problem/instance.js';
import type { Objective } from '../../solver/problem/objective.js';
import { assertInitial } from '../../solver/solve.js';
import { within } from '../../solver/spelling.js';
import { readInput } from '../system/files.js';

/** The classes of a whole day differ by colour too, and so have other ids. */
function withoutColours(instance: Instance, sequence: Sequence): Sequence {
  const byOptions = new Map(instance.classes.map(({ id, options }) => [options.join(), id]));
  const ids = new Map<number | null, number | undefined>(
    dayOf(instance).classes.map(({ id, options }) => [id, byOptions.get(options.join())]),
  );
  return sequence.map((id) => ids.get(id) ?? id);
}

/** A sequence that is valid under the objective. For a production day, `instance` is the reduced day. */
export function readInitial(file: string, instance: Instance, objective: Objective): Sequence {
  const items = parseCheckables({ file, content: readInput(file) }, instance, objective);
  return within(file, () => {
    const item = items.find((one) => 'sequence' in one);
    if (!item) throw new InputError('this is a certificate, and has no sequence to start from');
    if ('reason' in item.sequence) throw new InputError(`the initial sequence is not valid: ${item.sequence.reason}`);
    const own = item.objective ?? objective;
    if (objective === 'roadef' && own !== 'roadef') {
      throw new InputError(`it was made under ${own}, and does not say which car stands where`);
    }
    const sequence = own === 'roadef' && own !== objective ? withoutColours(instance, item.sequence) : item.sequence;
    assertInitial(instanceUnder(instance, objective), sequence, objective);
    return sequence;
  });
}
