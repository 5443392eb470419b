// MiniZinc data for the `cars` and `carseq` models of the MiniZinc benchmarks.
import { InputError } from '../errors.js';
import type { Instance } from '../instance.js';
import { Assignments } from './assignments.js';
import { blank } from './decode.js';
import { checkSizes, finishDraft, type Located } from './draft.js';
import type { Source } from './source.js';

const CARS = {
  classes: 'n_classes',
  capacities: 'option_max_per_block',
  windows: 'option_block_size',
  demands: 'cars_in_class',
  needs: 'class_option_need',
};
const CARSEQ = { classes: 'n_confs', capacities: 'max_caps', windows: 'k', demands: 'n_cars_by_confs', needs: 'confs' };

export function readMinizinc({ file, name, text }: Source): Instance[] {
  const plain = blank(text, /(%|#|\/\/).*|\/\*[^]*?(\*\/|$(?!\n))/g);
  const data = new Assignments(file, plain, /\b([A-Za-z]\w{0,80})\s{0,200}=/g);
  const names = data.has(CARSEQ.classes) ? CARSEQ : CARS;
  const [cars, options, classes] = ['n_cars', 'n_options', names.classes].map((key) => data.number(key));
  checkSizes(file, cars, options, classes);
  const array = (key: string, count: number): Located[] => data.numbers(key, data.inside(key, '[]'), count);

  const minimum = data.has('min_caps') ? array('min_caps', options.value).find(({ value }) => value !== 0) : undefined;
  if (minimum) {
    throw InputError.at(file, minimum.line, 'min_caps must be all 0: the car sequencing problem has no minimum loads');
  }
  const capacities = array(names.capacities, options.value);
  const windows = array(names.windows, options.value);
  const demands = array(names.demands, classes.value);
  const needs = array(names.needs, classes.value * options.value);
  const rows = /^\s*array2d\s*\(\s*(?:options|(\d+)\s*\.\.\s*(\d+))/.exec(data.get(names.needs).text);
  if (rows && Number(rows[2]) - Number(rows[1]) + 1 !== classes.value) {
    throw data.fault(data.get(names.needs), `${names.needs} must have a row per class, ${classes.value} in all`);
  }
  return [
    finishDraft(file, {
      name,
      cars,
      options: capacities.map((capacity, o) => ({ capacity, window: windows[o] })),
      classes: demands.map((demand, k) => ({
        id: { value: k, line: demand.line },
        demand,
        options: needs.slice(k * options.value, (k + 1) * options.value),
      })),
    }),
  ];
}
