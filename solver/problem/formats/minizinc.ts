// MiniZinc data for the `cars` and `carseq` models of the MiniZinc benchmarks.
import { InputError } from '../errors.js';
import type { Instance } from '../instance.js';
import { readArrays, readList } from './arrays.js';
import { Assignments } from './assignments.js';
import { blank } from './decode.js';
import type { Source } from './source.js';

const SIZES = { cars: 'n_cars', options: 'n_options' };
const CARS = {
  ...SIZES,
  classes: 'n_classes',
  capacities: 'option_max_per_block',
  windows: 'option_block_size',
  demands: 'cars_in_class',
  needs: 'class_option_need',
};
const CARSEQ = {
  ...SIZES,
  classes: 'n_confs',
  capacities: 'max_caps',
  windows: 'k',
  demands: 'n_cars_by_confs',
  needs: 'confs',
};

export function readMinizinc(source: Source): Instance[] {
  const plain = blank(source.text, /(%|#|\/\/).*|\/\*[^]*?(\*\/|$(?!\n))/g);
  const data = new Assignments(source.file, plain, /\b([A-Za-z]\w{0,80})\s{0,200}=/g);
  const instance = readArrays(source, data, data.has(CARSEQ.classes) ? CARSEQ : CARS, 0);
  const minimum =
    data.has('min_caps') && readList(data, 'min_caps', instance.options.length).find(({ value }) => value !== 0);
  if (minimum) {
    throw InputError.at(
      source.file,
      minimum.line,
      'min_caps must be all 0: the car sequencing problem has no minimum loads',
    );
  }
  return [instance];
}
