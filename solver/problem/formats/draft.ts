// What every reader produces, and the one place where an instance is validated.
import { InputError } from '../errors.js';
import { optionDemand, slotsNeeded, type Instance } from '../instance.js';
import { LIMITS, overLimit } from '../limits.js';

/** A number and the line of the file on which it stands. */
export interface Located {
  readonly value: number;
  readonly line?: number;
}

export interface Draft {
  readonly name: string;
  readonly cars: Located;
  readonly options: readonly { readonly capacity: Located; readonly window: Located }[];
  /** The file that states the options, if not the file that states the cars. */
  readonly optionsFile?: string;
  readonly classes: readonly { readonly id: Located; readonly demand: Located; readonly options: readonly Located[] }[];
}

export const paired = (capacities: readonly Located[], windows: readonly Located[]): Draft['options'] =>
  capacities.map((capacity, o) => ({ capacity, window: windows[o] }));

function checkRange(file: string, what: string, { value, line }: Located, min: number, max: number): void {
  if (!Number.isInteger(value) || value < min) {
    throw InputError.at(file, line, `${what} must be a whole number of at least ${min}, but is ${value}`);
  }
  if (value > max) throw InputError.at(file, line, overLimit(what, value, max));
}

/** Readers call this before they take memory for the sizes that a file states. */
export function checkSizes(file: string, cars: Located, options: Located, classes: Located): void {
  checkRange(file, 'the number of cars', cars, 1, LIMITS.cars);
  checkRange(file, 'the number of options', options, 0, LIMITS.options);
  checkRange(file, 'the number of classes', classes, 1, LIMITS.classes);
}

const validated = new WeakSet<Instance>();

export function finishDraft(file: string, draft: Draft): Instance {
  const { line } = draft.cars;
  const { optionsFile = file } = draft;
  checkRange(optionsFile, 'the number of options', { value: draft.options.length, line }, 0, LIMITS.options);
  checkSizes(file, draft.cars, { value: draft.options.length, line }, { value: draft.classes.length, line });
  const options = draft.options.map(({ capacity, window }, o) => {
    checkRange(optionsFile, `the capacity of option ${o + 1}`, capacity, 0, Number.MAX_SAFE_INTEGER);
    checkRange(optionsFile, `the window of option ${o + 1}`, window, 1, LIMITS.window);
    return { capacity: capacity.value, window: window.value };
  });
  const ids = new Set<number>();
  const classes = draft.classes.map(({ id, demand, options: flags }) => {
    checkRange(file, 'a class id', id, 0, Number.MAX_SAFE_INTEGER);
    checkRange(file, `the demand of class ${id.value}`, demand, 0, LIMITS.cars);
    if (ids.has(id.value)) throw InputError.at(file, id.line, `the class id ${id.value} is used twice`);
    ids.add(id.value);
    if (flags.length !== options.length) {
      throw InputError.at(
        file,
        id.line,
        `class ${id.value} has ${flags.length} option flags instead of ${options.length}`,
      );
    }
    const odd = flags.find(({ value }) => value !== 0 && value !== 1);
    if (odd) {
      throw InputError.at(file, odd.line, `an option flag of class ${id.value} is ${odd.value} instead of 0 or 1`);
    }
    return { id: id.value, demand: demand.value, options: flags.map(({ value }) => value === 1) };
  });
  const instance = { name: draft.name, cars: draft.cars.value, options, classes };

  const total = classes.reduce((sum, { demand }) => sum + demand, 0);
  if (total !== instance.cars) {
    throw InputError.at(file, line, `the demands add up to ${total}, but the number of cars is ${instance.cars}`);
  }
  options.forEach((option, o) => {
    const count = optionDemand(instance, o);
    const at = draft.options[o].capacity.line;
    if (count > 0 && option.capacity === 0) {
      throw InputError.at(optionsFile, at, `option ${o + 1} has capacity 0, but ${count} cars need it`);
    }
    const slots = slotsNeeded(option, count);
    if (slots > LIMITS.slots) {
      throw InputError.at(optionsFile, at, overLimit(`the slots that option ${o + 1} needs`, slots, LIMITS.slots));
    }
  });
  validated.add(instance);
  return instance;
}

/** Validates an instance that a program has built, by the same rules as a file. */
export function assertInstance(instance: Instance): void {
  if (validated.has(instance)) return;
  finishDraft(`instance ${instance.name}`, {
    name: instance.name,
    cars: { value: instance.cars },
    options: instance.options.map(({ capacity, window }) => ({
      capacity: { value: capacity },
      window: { value: window },
    })),
    classes: instance.classes.map(({ id, demand, options }) => ({
      id: { value: id },
      demand: { value: demand },
      options: options.map((flag) => ({ value: Number(flag) })),
    })),
  });
  validated.add(instance);
}
