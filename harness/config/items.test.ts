import fc from 'fast-check';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { forAll } from '../../solver/testing/instances.js';
import { parameterColumns } from '../report/csv/columns.js';
import { asTuning } from '../studies/tuning/config.js';
import { moduleTaking, workspace } from '../testing/workspace.js';
import { writtenValue } from './items.js';
import { loadExperiment } from './load.js';
import { argumentsFor } from './program.js';
import { numbersOf, parseRange } from './range-syntax.js';
import { parseWork } from './values.js';

const space = workspace({
  'mine.mjs': moduleTaking({ p: 0.5, n: 3, word: 'a' }, '1'),
  'plain.mjs': 'export default { search() {} };',
  'home.mjs': moduleTaking({ x: 'a', data: join(homedir(), 'data') }, '1'),
});
const COMMAND = JSON.stringify([process.execPath, '{x}', '--y={y}']);
const PROGRAM = `solver: p\nsolvers: { p: { command: ${COMMAND}, parameters: { y: 1 } } }\n`;
const MODULE = 'solver: m\nsolvers: { m: { module: mine.mjs } }\n';

function load(text, options = {}, notify = undefined) {
  space.write('c.yaml', `instances: data/a.txt\n${text}\n`);
  return loadExperiment(space.path('c.yaml'), options, notify);
}
const valuesOfX = (text) => load(PROGRAM + text).experiment.configurations.map(({ parameters }) => parameters.x);

it.each([
  ["['0-1', '1-1', '1-2', '2-2']", ['0-1', '1-1', '1-2', '2-2']],
  ["'1-3'", ['1-3']],
  ['1-3', [1, 2, 3]],
  ['[1-2, 7-8]', [1, 2, 7, 8]],
  ["'1 to 3'", [1, 2, 3]],
  ['[auto, 1..2]', ['auto', 1, 2]],
  ['[{ text: 1..5 }, "2 to 1 swap", 1e-3, 2026-03-31]', ['1..5', '2 to 1 swap', '1e-3', '2026-03-31']],
  ['1e-3 to 3e-3 by 1e-3', [0.001, 0.002, 0.003]],
  ['-.3 to +.1 by .1', [-0.3, -0.2, -0.1, 0, 0.1]],
  ['[0.50, .5, 5e-1, 1 to 2, 2.0]', ['0.50', 1, 2]],
  ["['1.1', '1.10', 007, 7]", [1.1, '1.10', '007', 7]],
])("gives a program's axis %s the values %j", (axis, values) => {
  expect(valuesOfX(`grid:\n  x: ${axis}`)).toEqual(values);
});

it.each([
  [
    ['0-1', '1-2'],
    ['0-1', '1-2'],
  ],
  ['1-3', [1, 2, 3]],
  [['1 to 2'], [1, 2]],
])('reads the axis %j of a script, which cannot leave out quotes', (x, values) => {
  const solvers = { p: { command: [process.execPath, '{x}'] } };
  const { experiment } = loadExperiment({ instances: space.path('data/a.txt'), solver: 'p', solvers, grid: { x } });
  expect(experiment.configurations.map(({ parameters }) => parameters.x)).toEqual(values);
});

it.each([
  ['grid: { x: [0-1, 1-2] }', 'c.yaml:4: x: it is unclear whether "0-1" is a range or text'],
  ["grid: { x: ['1..5', '1..9'] }", 'it is unclear whether "1..5"'],
  ['grid: { x: 1 to 9 by }', 'looks like a range, but is none'],
  ["grid: { x: '0,1 to 0,9' }", 'looks like a range, but is none'],
  ['grid: { x: 1k to 9k }', 'looks like a range, but is none'],
  ['parameters: { x: 1 to 9 }', 'looks like a range, which belongs in the grid'],
  ['grid: { x: 1 to 2 by 0.5 }\nwhen: { y: { x: 1.20 } }', 'the grid gives x no value "1.20", only 1 to 2 by 0.5'],
])('refuses %j', (text, message) => expect(() => valuesOfX(text)).toThrow(message));

it.each([
  ['0.50 to 1.0 by 0.25', '1.0', [0.5, 0.75]],
  ['[0.50, 1e0, 2]', '[.5, 1]', [2]],
  ['[0.50, 0.75, 2]', '0.5 to 1 by 0.5', [0.75, 2]],
  ['[0.50, 0.75, 2]', '0 to 1', [2]],
  ['-0.3 to 0.1 by 0.1', '[-0.0, -3e-1]', [-0.2, -0.1, 0.1]],
  ["['1.1', '1.10']", "'1.10'", [1.1]],
  ["['1-2', '2-3']", '1-2', ['2-3']],
])('leaves of %s without %s the values %j', (axis, excluded, values) => {
  expect(valuesOfX(`grid: { x: ${axis} }\nexclude: { x: ${excluded} }`)).toEqual(values);
});

it('warns of an excluded text that the grid lacks', () => {
  const notes = [];
  load(`${PROGRAM}grid: { x: [on, off] }\nexclude: { x: true }`, {}, (note) => notes.push(note));
  expect(notes).toContainEqual(expect.stringContaining('exclude names x "true", but the grid has only on, off'));
});

it('matches a condition on a number in another spelling', () => {
  const { experiment } = load(`${PROGRAM}grid: { x: 0.50 to 1 by 0.5, y: [5, 50] }\nwhen: { y: { x: 0.50 } }`);
  expect(experiment.configurations.map(({ label }) => label)).toEqual(['x=0.5, y=5', 'x=0.5, y=50', 'x=1']);
});

it('computes every value of a range in decimal', () => {
  const digits = fc.tuple(
    fc.integer({ min: -3000, max: 3000 }),
    fc.integer({ min: 1, max: 30 }),
    fc.nat(600),
    fc.nat(9),
  );
  return forAll(digits, 60, ([from, by, steps, places]) => {
    const values = numbersOf(parseRange(`${from}e-${places} to ${from + steps * by}e-${places} by ${by}e-${places}`));
    expect(values).toEqual(Array.from({ length: steps + 1 }, (_, i) => Number(`${from + i * by}e-${places}`)));
  });
});

it.each([
  ["{ x: ['', --restarts] }", [['--y=1'], ['--restarts', '--y=1']]],
  [
    "{ x: ['', tag] }",
    [
      ['', '--y=1'],
      ['tag', '--y=1'],
    ],
  ],
  ['{ x: a, y: [[], 2] }', [['a'], ['a', '--y=2']]],
])('leaves out an argument under the grid %s', (grid, expected) => {
  const { programs, configurations } = load(`${PROGRAM}grid: ${grid}`).experiment;
  const filled = ({ parameters }) =>
    argumentsFor(programs.p, parameters).map((one) => one.replace(/\{(.)\}/, (_, name) => parameters[name]));
  expect(configurations.map(filled)).toEqual(expected);
});

it.each([[[]], ['1..5'], ['1 to 9 by'], ['0-1'], ['007'], [0.5]])('reads the written form of %j back', (value) => {
  const written = JSON.stringify(writtenValue(value, true)).replaceAll('"', ' ');
  expect(valuesOfX(`parameters: { x: ${written} }`)).toEqual([value]);
});

it('draws real numbers from 0.0 to 1.0 in a tuning', () => {
  const text = `${MODULE}grid: { p: 0 to 1, n: 0.0 to 1.0 }`;
  expect(load(text, asTuning(1)).axes.slice(1)).toEqual([
    '  p: any real number from 0 to 1, on a linear scale',
    '  n: any real number from 0 to 1, on a linear scale',
  ]);
});

it.each([
  `${MODULE}grid: { p: 0.0 to 1.0 }`,
  `${MODULE}grid: { p: [5, 0..1] }`,
  `${MODULE}grid: { n: { from: 0, to: 1.0 } }`,
  `${PROGRAM}grid: { x: 0.0 to 1.0 }`,
  `${PROGRAM.replace('y: 1', 'x: 0.5, y: 1')}grid: { x: 0 to 1 }`,
])('refuses real numbers without a step in the sweep %j', (text) => {
  expect(() => load(text)).toThrow(/c.yaml:4: .*write 0 to 1 by 0.1, or { from: 0, to: 1, steps: 11 }/);
});

it.each(['1 to 9 in steps of 2', '1-9 step 2', 'from 1 to 9', '0...9', '{ from: 1, to: 9, step: 2 }', '1_000-2_000'])(
  'takes %s neither for a range nor for text',
  (range) => {
    for (const text of [`grid: { failLimit: ${range} }`, `${PROGRAM}grid: { x: ${range} }`]) {
      expect(() => load(text)).toThrow(/looks like a range, but is none|a range has the keys from, to, by/);
    }
  },
);

it.each(['0x10', '1_000'])('takes %s for no number, and passes it to a program as it is', (number) => {
  expect(() => load(`grid: { failLimit: ${number} }`)).toThrow('expected a whole number');
  expect(() => load(`${MODULE.replace('mine', 'plain')}grid: { x: ${number} }`)).toThrow('in plain digits');
  expect(valuesOfX(`grid: { x: ${number} }`)).toEqual([number]);
});

it.each([PROGRAM, MODULE.replace('mine', 'home'), MODULE.replace('mine', 'plain')])(
  'keeps the home path out of the values of %j',
  (solver) => {
    const [a, b, c] = ['a', 'b', 'c'].map((name) => `${homedir()}/${name}`);
    const grid = `grid: { x: ['${a}', 'list=${b}', '${c}'] }\nexclude: { x: '${c}' }\nreference: 'x=list=${b}'`;
    const { tables, configurations, defaults } = load(solver + grid).experiment;
    expect([configurations.map(({ label }) => label), tables[0].reference]).toEqual([['x=~/a', 'x=list=<home>/b'], 1]);
    expect(JSON.stringify([tables, configurations, defaults])).not.toContain(homedir());
  },
);

it('shows each axis as it was understood, briefly also in a huge grid', async () => {
  const grid = 'grid: { n: 1 to 1e9, p: { from: 0.01, to: 1, scale: log }, word: [1-2, a] }';
  expect(load(MODULE + grid, asTuning(1)).axes).toEqual([
    'The grid of c:',
    '  n: 1 to 1000000000 by 1 (1,000,000,000 whole numbers)',
    '  p: any real number from 0.01 to 1, on a logarithmic scale',
    '  word: "1-2", "a" (2 text values)',
  ]);
  load('grid: { solver: [paper, fast], methods: [LNS+Block], failLimit: 20 to 40 by 10 }');
  expect((await space.call('run', 'c.yaml', '--dry-run')).stderr).toContain(
    '  solver: paper, fast\n  methods: lns+block (1 value)\n  failLimit: 20, 30, 40 (3 whole numbers)\n',
  );
});

it.each([
  ['workLimit: 2M\ncolumns: [1M, 2M]', [1e6, 2e6]],
  ['workLimit: 2M\ncolumns: 500k to 1.5M by 500k', [5e5, 1e6, 1.5e6]],
  ['timeLimit: 2m\ncolumns: [1M, 2M]', [60, 120]],
  ['timeLimit: 2m\ncolumns: 30s to 1m by 30s', [30, 60]],
])('reads the columns of %j in the unit of the limit', (text, columns) => {
  expect(load(text).experiment.tables[0].columns).toEqual(columns);
});

it('reads work as the tables print it, and refuses a time', () => {
  expect(['14.4M', '52.3k steps', '1e6', '1,000'].map(parseWork)).toEqual([14_400_000, 52_300, 1e6, 1000]);
  for (const text of ['10m', '5s', '1.5']) expect(() => parseWork(text)).toThrow('such as 5000, 50k or 2.5M');
});

it('leaves an inactive axis empty in CSV files', () => {
  const { experiment } = load('grid: { methods: [lns+block, lns], maxBlockSize: [5, 15] }');
  const { methods, maxBlockSize } = parameterColumns(experiment, []).varying;
  expect(experiment.configurations.map((one) => [methods(one), maxBlockSize(one)])).toEqual([
    ['lns+block', 5],
    ['lns+block', 15],
    ['lns', undefined],
  ]);
});
