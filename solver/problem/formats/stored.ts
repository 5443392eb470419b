// The text by which an instance is named and stored: CSPLib's, or for a whole production day JSON of our own.
import { InputError, messageOf } from '../errors.js';
import type { DayInstance, Instance } from '../instance.js';
import { carsOfDay, finishDay, reducedDay, type DayDraft } from './day-draft.js';
import type { Source } from './source.js';
import { toCsplib } from './write.js';

export const STORED_DAY_START = /^\{"carseqDay":1,/;

interface StoredDay extends Pick<DayDraft, 'priorities' | 'ranking' | 'batchLimit'> {
  /** Capacity and window. */
  readonly ratios: readonly (readonly [number, number])[];
  /** Colour and flags, and for the day's cars the ident. */
  readonly before: readonly (readonly string[])[];
  readonly cars: readonly (readonly string[])[];
}

function toStoredDay(instance: DayInstance): string {
  const { priorities, ranking, batchLimit } = instance.day;
  const { before, cars } = carsOfDay(instance);
  const stored: StoredDay = {
    ratios: instance.options.map(({ capacity, window }) => [capacity, window] as const),
    priorities,
    ranking,
    batchLimit,
    before: before.map(({ colour, flags }) => [colour, flags]),
    cars: cars.map(({ colour, flags, ident }) => [colour, flags, ident]),
  };
  return `${JSON.stringify({ carseqDay: 1, ...stored })}\n`;
}

export const toStoredText = (instance: Instance): string =>
  instance.day ? toStoredDay(instance as DayInstance) : toCsplib(instance);

/** The whole production day where it could be read, and otherwise the instance itself. */
export const asStored = (read: Instance): Instance => (read.whole && 'day' in read.whole ? read.whole : read);

export function readStoredDay({ file, name, text }: Source): Instance[] {
  try {
    const { ratios, before, cars, ...rules } = JSON.parse(text) as StoredDay;
    const draft = {
      ...rules,
      name,
      options: ratios.map(([capacity, window]) => ({ capacity: { value: capacity }, window: { value: window } })),
      before: before.map(([colour, flags]) => ({ colour, flags })),
      cars: cars.map(([colour, flags, ident]) => ({ colour, flags, ident })),
    };
    const whole = finishDay(file, draft);
    return [reducedDay(file, draft, () => whole)];
  } catch (error) {
    throw InputError.at(file, undefined, `this copy of a production day is damaged: ${messageOf(error)}`);
  }
}
