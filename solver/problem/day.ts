// A production day: which instance an objective works on, the weights of the parts, and the cars' own idents.
import { InputError, InvalidError } from './errors.js';
import { PARTS, type Day, type DayInstance, type Instance, type Parts, type Sequence } from './instance.js';
import type { Objective } from './objective.js';

export function dayOf(instance: Instance): DayInstance {
  const { name, day, whole } = instance;
  if (day) return instance as DayInstance;
  if (!whole) {
    const needs = 'that needs a production day in the form of ROADEF 2005';
    throw new InputError(`${name} has no colours, so the objective roadef cannot score it; ${needs}`);
  }
  if ('reason' in whole) throw new InputError(whole.reason);
  return whole.name === name ? whole : { ...whole, name };
}

/** Under `roadef` the classes of a day differ by colour too, and so have other ids than under the other objectives. */
export const instanceUnder = (instance: Instance, objective: Objective): Instance =>
  objective === 'roadef' ? dayOf(instance) : instance;

export const FIRST_WEIGHT = 1_000_000;

/** A part that the day does not rank has the weight 0. */
export function weightsOf({ ranking }: Pick<Day, 'ranking'>): Parts {
  const weightOf = (rank: number): number => (rank < 0 ? 0 : FIRST_WEIGHT / 1000 ** rank);
  return Object.fromEntries(PARTS.map((part) => [part, weightOf(ranking.indexOf(part))])) as Parts;
}

export function scoreOfParts(day: Pick<Day, 'ranking'>, parts: Parts): number {
  const weights = weightsOf(day);
  return PARTS.reduce((score, part) => score + weights[part] * parts[part], 0);
}

export const plantOrder = ({ day }: DayInstance): Sequence => day.vehicles.map(({ carClass }) => carClass);

/** The idents of a valid sequence. Cars of one class keep their relative order from the plant's own order. */
export function identsOf({ classes, day }: DayInstance, sequence: Sequence): string[] {
  const waiting = new Map(classes.map(({ id }): [number | null, string[]] => [id, []]));
  for (const { ident, carClass } of day.vehicles.toReversed()) waiting.get(carClass)?.push(ident);
  return sequence.map((id) => waiting.get(id)?.pop() as string);
}

/** A spreadsheet drops the zeros at the start of a number. */
const withoutZeros = (ident: string): string => ident.replace(/^0+(?=\d+$)/, '');

/** The sequence that has these cars. Throws an InvalidError unless they are exactly the day's cars. */
export function sequenceOfIdents({ day }: DayInstance, idents: readonly string[]): Sequence {
  const exact = new Map(day.vehicles.map((car) => [car.ident, car]));
  const loose = new Map(day.vehicles.map((car) => [withoutZeros(car.ident), car]));
  const ranks = new Map<Day['vehicles'][number], number>();
  for (const [slot, ident] of idents.entries()) {
    const car = exact.get(ident) ?? loose.get(withoutZeros(ident));
    if (!car) throw new InvalidError(`rank ${slot + 1} holds ${JSON.stringify(ident)}, which is no car of the day`);
    if (ranks.has(car)) {
      throw new InvalidError(`the car ${car.ident} is at rank ${ranks.get(car)} and at rank ${slot + 1}`);
    }
    ranks.set(car, slot + 1);
  }
  const lacking = day.vehicles.filter((car) => !ranks.has(car));
  if (lacking.length === 0) return [...ranks.keys()].map(({ carClass }) => carClass);
  throw new InvalidError(`it lacks ${lacking.length} of the day's cars, such as ${lacking[0].ident}`);
}

/** As in "high 0, low 1, paint 31". */
export const formatParts = (parts: Parts): string => PARTS.map((part) => `${part} ${parts[part]}`).join(', ');
