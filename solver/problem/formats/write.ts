import type { CarClass, Instance } from '../instance.js';

const flagsOf = ({ options }: CarClass): number[] => options.map(Number);

/** Clean CSPLib text, with no comments. */
export function toCsplib({ cars, options, classes }: Instance): string {
  const rows = [
    [cars, options.length, classes.length],
    options.map(({ capacity }) => capacity),
    options.map(({ window }) => window),
    ...classes.map((carClass) => [carClass.id, carClass.demand, ...flagsOf(carClass)]),
  ];
  return rows.map((row) => `${row.join(' ')}\n`).join('');
}

/** MiniZinc data in the `cars` schema. */
export function toMinizinc({ cars, options, classes }: Instance): string {
  const needs = options.length === 0 ? '' : classes.map((carClass) => `  ${flagsOf(carClass).join(', ')}`).join(',\n');
  return `n_cars = ${cars};
n_options = ${options.length};
n_classes = ${classes.length};
option_max_per_block = [${options.map(({ capacity }) => capacity).join(', ')}];
option_block_size = [${options.map(({ window }) => window).join(', ')}];
cars_in_class = [${classes.map(({ demand }) => demand).join(', ')}];
class_option_need = array2d(1..${classes.length}, 1..${options.length}, [
${needs}
]);
`;
}

/** The same instance with class ids from 0, as other programs expect them. */
export function renumbered(instance: Instance): Instance {
  // A day's classes are numbered so already, and its vehicles refer to them.
  return instance.day
    ? instance
    : { ...instance, classes: instance.classes.map((carClass, id) => ({ ...carClass, id })) };
}
