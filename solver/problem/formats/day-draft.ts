// What every reader of a production day produces, and the one place where a day is validated.
import { batchPlanOf, carsPerColour } from '../batches.js';
import { InputError, invalid, orElse } from '../errors.js';
import type { CarClass, Day, DayInstance, Instance } from '../instance.js';
import { finishDraft, type Draft } from './draft.js';

export interface DraftCar {
  readonly ident: string;
  readonly colour: string;
  /** A 0 or 1 per option. */
  readonly flags: string;
  readonly line?: number;
}

export interface DayDraft
  extends Pick<Draft, 'name' | 'options' | 'optionsFile'>, Pick<Day, 'priorities' | 'ranking' | 'batchLimit'> {
  readonly before: readonly Pick<DraftCar, 'colour' | 'flags'>[];
  /** In the plant's own order. */
  readonly cars: readonly DraftCar[];
}

type CarsAndRatios = Pick<DayDraft, 'name' | 'options' | 'optionsFile' | 'cars'>;

/** Numbers names in the order in which they first come, whatever their case. `names` has the first spelling of each. */
function numbering(): { readonly numberOf: (name: string) => number; readonly names: readonly string[] } {
  const numbers = new Map<string, number>();
  const names: string[] = [];
  const numberOf = (name: string): number => {
    const key = name.normalize('NFKC').toLowerCase();
    if (!numbers.has(key)) numbers.set(key, names.push(name) - 1);
    return numbers.get(key) as number;
  };
  return { numberOf, names };
}

/** A class for each key, in the order of their first cars. */
function withClasses(
  file: string,
  { name, options, optionsFile, cars }: CarsAndRatios,
  keyOf: (car: DraftCar) => string,
): { instance: Instance; ids: number[] } {
  const { numberOf } = numbering();
  const ids = cars.map((car) => numberOf(keyOf(car)));
  const classes: { id: { value: number }; demand: { value: number }; options: { value: number }[] }[] = [];
  ids.forEach((id, c) => {
    classes[id] ??= {
      id: { value: id },
      demand: { value: 0 },
      options: [...cars[c].flags].map((flag) => ({ value: Number(flag) })),
    };
    classes[id].demand.value++;
  });
  return { instance: finishDraft(file, { name, cars: { value: cars.length }, options, optionsFile, classes }), ids };
}

/** The day's cars and ratios alone. Only the objective `roadef` needs more, so a fault of `readWhole` waits until then. */
export function reducedDay(file: string, draft: CarsAndRatios, readWhole: () => DayInstance): Instance {
  const whole = orElse(readWhole, invalid);
  return Object.assign(withClasses(file, draft, ({ flags }) => flags).instance, { whole });
}

function checkIdents(file: string, cars: readonly DraftCar[]): void {
  const seen = new Map<string, DraftCar>();
  for (const car of cars) {
    const { ident, line } = car;
    const twin = seen.get(ident);
    if (ident === '') throw InputError.at(file, line, 'this car has no ident');
    if (twin) {
      const first = twin.line ? `, first on line ${twin.line}` : '';
      const hint = /e\+\d+$/i.test(ident) ? '; a spreadsheet has rounded it, so format that column as text' : '';
      throw InputError.at(file, line, `the ident ${ident} is used twice${first}${hint}`);
    }
    seen.set(ident, car);
  }
}

function checkBatchLimit(file: string, instance: DayInstance): void {
  if (batchPlanOf(instance)) return;
  const { batchLimit, colours } = instance.day;
  const counts = carsPerColour(instance);
  const most = Math.max(...counts);
  throw InputError.at(
    file,
    undefined,
    `no order can keep the batch limit of ${batchLimit}: the ${most} cars of the colour ${colours[counts.indexOf(most)]} need ${Math.ceil(most / batchLimit)} batches, and only ${instance.cars - most} other cars can stand between them`,
  );
}

/** `limitFile` is the file that states the batch limit. */
export function finishDay(file: string, draft: DayDraft, limitFile = file): DayInstance {
  const { priorities, ranking, batchLimit, cars } = draft;
  checkIdents(file, cars);
  const { instance, ids } = withClasses(file, draft, ({ flags, colour }) => `${flags} ${colour}`);
  const colours = numbering();
  cars.forEach(({ colour }, c) => Object.assign(instance.classes[ids[c]], { colour: colours.numberOf(colour) }));
  const before = draft.before.map(({ flags, colour }) => ({
    options: [...flags].map((flag) => flag === '1'),
    colour: colours.numberOf(colour),
  }));
  const vehicles = cars.map(({ ident }, c) => ({ ident, carClass: ids[c] }));
  const whole = Object.assign(instance, {
    day: { priorities, ranking, batchLimit, colours: colours.names, before, vehicles },
  });
  checkBatchLimit(limitFile, whole);
  return whole;
}

/** The inverse of `finishDay`, for writing a day. */
export function carsOfDay({ classes, day }: DayInstance): Pick<DayDraft, 'before' | 'cars'> {
  const byId = new Map(classes.map((carClass) => [carClass.id, carClass]));
  const fields = ({ colour = 0, options }: Pick<CarClass, 'colour' | 'options'>): DayDraft['before'][number] => ({
    colour: day.colours[colour],
    flags: options.map(Number).join(''),
  });
  const cars = day.vehicles.map(({ ident, carClass }) => ({ ident, ...fields(byId.get(carClass) as CarClass) }));
  return { before: day.before.map(fields), cars };
}
