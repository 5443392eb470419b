import { expect, it } from 'vitest';
import { parseCheckables } from './checkable.js';
import { parseInstances } from './parse.js';
import { toCsplib } from './write.js';

const CLEAN = '4 2 3\n1 1\n2 3\n0 1 1 0\n1 1 1 1\n2 2 0 0\n';
const FROM_ONE = '4 2 3\n1 1\n2 3\n1 1 1 0\n2 1 1 1\n3 2 0 0\n';
const dzn = (needs, demands = '[1,1,2]') =>
  `n_cars=4; n_options=2; n_classes=3;\noption_max_per_block=[1,1]; option_block_size=[2,3]; cars_in_class=${demands};\nclass_option_need=${needs};`;
const prime = (needs) =>
  `language ESSENCE' 1.0\nletting numcars=4\nletting numclasses be 3, numoptions be 2\nletting optMax be [1,1;int(1..2)]\nletting windowSize=[2,3]\nletting numberPerClass=[1,1,2]\nletting optionsRequired=${needs}`;
const read = (text) => toCsplib(parseInstances(text, 'f')[0]);

it.each([
  [dzn('[|1,0|1,1|0,0|]', '[1:1, 2:1, 3:2]'), CLEAN],
  [dzn('[| 1: 2: | 1: 1,0 | 2: 1,1 | 3: 0,0 |]', '[0: 1, 1, 2]'), CLEAN],
  [dzn('array2d(1..n_classes, Options, [1,0,1,1,0,0])', 'array1d(0..2, [1,1,2])'), CLEAN],
  [prime('[[true,false],[true,true],[false,false]]'), FROM_ONE],
  [prime('[[1,0;int(1..2)],[1,1;int(1..2)],[0,0;int(1..2)];int(1..3)]'), FROM_ONE],
  [
    'letting n_cars be 4,\n n_classes be 3, n_options be 2\nletting quantity be function(1-->1, 2-->1, 3-->2), maxcars be function(1-->1, 2-->1),\n blksize be function(1-->2, 2-->3), usage be relation((1,1),(2,1),(2,2))',
    FROM_ONE,
  ],
])('reads %j', (text, clean) => {
  expect(read(text)).toBe(read(clean));
});

it.each([
  [
    dzn('[|1,1,0|0,1,0|]'),
    'f:3: class_option_need must have a row per class and a column per option, 3 by 2, but it is 2 by 3; is it transposed?',
  ],
  [dzn('[|1,0|1|1,0,0|]'), 'row 2 has 1'],
  [dzn('array2d(1..n_options, 1..n_classes, [1,1,0,0,1,0])'), 'declared as 1..n_options by 1..n_classes'],
  [dzn('array2d(Rows, 1..3, [1,1,0,0,1,0])'), 'declared as Rows by 1..3'],
  [dzn('[|1,0|1,1|0,0|]', '[3:2, 1:1, 2:1]'), 'the indices in cars_in_class must count up by 1'],
  [prime('[[1,1,0],[0,1,0]]'), 'is it transposed?'],
  ['4 2 3\n1 1\n2 3\n0 1 2\n1 1 2\n1 1 0\n0 1 0\n', 'f:4: expected a row per class, but found a column per class'],
  [
    '{"name":"a","n_cars":4,"n_options":2,"n_classes":3,"capacity":[1,1],"blocks":[2,3],"n_cars_p_class":[1,1,2],"options":[[1,1,0],[0,1,0]]}',
    'expected 3 items in "options"',
  ],
  ['NbCars = 4;\ndemand = [1,1,2];', 'this is OPL data'],
  ['capacity = [<1,2>, <1,3>];', 'this is OPL data'],
  ['using CP;\nint nbCars = ...;', 'this is an OPL model'],
  ['import cp.\nmain => go.', 'this is a Picat model'],
  [':- use_module(library(clpfd)).\ncars(Line) :-\n  length(Line, 4).', 'this is a Prolog or ASP model'],
])('refuses %j', (text, message) => {
  expect(() => read(text)).toThrow(message);
});

it('reads a solution with a row per car, and checks its flags', () => {
  const [instance] = parseInstances(CLEAN);
  const sequenceOf = (text) => parseCheckables({ file: 'f', content: text }, instance)[0].sequence;
  expect(sequenceOf('Class Options req.\n1  1 1\n2  0 0\n0  1 0\n2  0 0\n')).toEqual([1, 2, 0, 2]);
  expect(sequenceOf('1 2\n0 2\n')).toEqual([1, 2, 0, 2]);
  expect(() => sequenceOf('1 1 1\n2 0 1\n')).toThrow('f:2: class 2 has the options 0 0, but this row gives it 0 1');
});
