// Essence and Essence′ parameters for CSPLib's models. Classes keep the file's numbers, which start at 1.
import { InputError } from '../errors.js';
import type { Instance } from '../instance.js';
import { readArrays } from './arrays.js';
import { Assignments } from './assignments.js';
import { blank } from './decode.js';
import { checkSizes, finishDraft, paired, type Located } from './draft.js';
import type { Source } from './source.js';

const ESSENCE_PRIME = {
  cars: 'numcars',
  options: 'numoptions',
  classes: 'numclasses',
  capacities: 'optMax',
  windows: 'windowSize',
  demands: 'numberPerClass',
  needs: 'optionsRequired',
};

export function readEssence(source: Source): Instance[] {
  const { file, name, text } = source;
  const plain = blank(text, /([$#%]|\/\/).*/g);
  const data = new Assignments(file, plain, /(?:\bletting\s|,)\s{0,200}([A-Za-z]\w{0,79})\b\s{0,200}(?:be\b|=)/g);
  if (data.has(ESSENCE_PRIME.cars)) return [readArrays(source, data, ESSENCE_PRIME, 1)];
  const [cars, options, classes] = ['n_cars', 'n_options', 'n_classes'].map((key) => data.number(key));
  checkSizes(file, cars, options, classes);

  const indexOf = (key: string, { value, line }: Located, size: number): number => {
    if (Number.isInteger(value) && value >= 1 && value <= size) return value - 1;
    throw InputError.at(file, line, `${value} in ${key} is not between 1 and ${size}`);
  };
  const valuesOf = (key: string, size: number): Located[] => {
    const pairs = data.numbers(key, data.inside(key, '()'), 2 * size);
    const values: Located[] = [];
    for (let i = 0; i < pairs.length; i += 2) {
      const index = indexOf(key, pairs[i], size);
      if (values[index]) throw InputError.at(file, pairs[i].line, `${key} maps ${index + 1} twice`);
      values[index] = pairs[i + 1];
    }
    return values;
  };
  const capacities = valuesOf('maxcars', options.value);
  const windows =
    data.has('blksize_delta') && !data.has('blksize')
      ? valuesOf('blksize_delta', options.value).map(({ value, line }, o) => ({
          value: capacities[o].value + value,
          line,
        }))
      : valuesOf('blksize', options.value);
  const demands = valuesOf('quantity', classes.value);

  const relation = data.inside('usage', '()');
  // A file that is cut after a pair still ends in a bracket, but leaves that pair open.
  if (relation.text.replace(/\(\s*\d+\s*,\s*\d+\s*\)|[\s,]/g, '') !== '') {
    throw data.fault(relation, 'usage must be a closed list of (class, option) pairs; is the file truncated?');
  }
  const usage = data.numbers('usage', relation);
  const flags = demands.map(() => capacities.map(() => ({ value: 0 })));
  for (let i = 0; i < usage.length; i += 2) {
    flags[indexOf('usage', usage[i], classes.value)][indexOf('usage', usage[i + 1], options.value)].value = 1;
  }
  return [
    finishDraft(file, {
      name,
      cars,
      options: paired(capacities, windows),
      classes: demands.map((demand, k) => ({ id: { value: k + 1, line: demand.line }, demand, options: flags[k] })),
    }),
  ];
}
