import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { arbitraryInstance, forAll, hasShared, makeInstance, shared, SHARED } from '../../testing/instances.js';
import { InputError } from '../errors.js';
import { parseInstances } from './parse.js';
import { renumbered, toCsplib, toMinizinc } from './write.js';

const mapping = (values) => `function (${values.map((value, i) => `${i + 1} --> ${value}`).join(', ')})`;
const WRITERS = {
  csplib: { write: toCsplib, comment: '#' },
  cars: { write: toMinizinc, comment: '%' },
  carseq: {
    write: (instance) =>
      Object.entries({
        n_classes: 'n_confs',
        option_max_per_block: 'max_caps',
        option_block_size: 'k',
        cars_in_class: 'n_cars_by_confs',
        class_option_need: 'confs',
      }).reduce((text, [from, to]) => text.replace(from, to), toMinizinc(instance)),
    comment: '%',
  },
  essence: {
    write: ({ cars, options, classes }) => `language Essence 1.3
letting n_cars be ${cars}
letting n_classes be ${classes.length}
letting n_options be ${options.length}
letting maxcars be ${mapping(options.map(({ capacity }) => capacity))}
letting blksize be ${mapping(options.map(({ window }) => window))}
letting quantity be ${mapping(classes.map(({ demand }) => demand))}
letting usage be relation (${classes.flatMap((one, k) => one.options.flatMap((flag, o) => (flag ? `(${k + 1},${o + 1})` : []))).join(',')})
`,
    comment: '$',
  },
  essenceDelta: {
    write: (instance) =>
      WRITERS.essence
        .write({
          ...instance,
          options: instance.options.map(({ capacity, window }) => ({ capacity, window: window - capacity })),
        })
        .replace('blksize', 'blksize_delta'),
    comment: '$',
  },
  cpmpy: {
    write: ({ cars, options, classes }) =>
      JSON.stringify(
        [
          {
            n_cars: cars,
            n_options: options.length,
            n_classes: classes.length,
            n_cars_p_class: classes.map(({ demand }) => demand),
            options: classes.map((one) => one.options.map(Number)),
            capacity: options.map(({ capacity }) => capacity),
            blocks: options.map(({ window }) => window),
          },
        ],
        null,
        1,
      ),
    comment: '//',
  },
  pycsp3: {
    write: ({ options, classes }) =>
      JSON.stringify(
        {
          classes: classes.map((one) => ({ demand: one.demand, options: one.options.map(Number) })),
          limits: options.map(({ capacity, window }) => ({ num: capacity, den: window })),
        },
        null,
        1,
      ),
    comment: '//',
  },
};
const EDITS = {
  tabs: (text) => text.replaceAll(' ', '\t'),
  indented: (text) => text.replace(/^/gm, '  '),
  blankLines: (text) => `\n${text.replaceAll('\n', '\n \n')}`,
  comments: (text, mark) => `${mark} Gagné's 12 3 4\n${text.replaceAll('\n', ` ${mark} é n_cars = 5\n`)}`,
  title: (text) => `Production plan, week 12\n${text}`,
  noLastLineEnd: (text) => text.trimEnd(),
};
const ENCODINGS = {
  utf8: (text) => Buffer.from(text),
  bom: (text) => Buffer.from(`\ufeff${text}`),
  latin1: (text) => Buffer.from(text, 'latin1'),
  utf16le: (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  utf16be: (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
};
const read = (content) => parseInstances(content, 'dir/test.txt')[0];
const numbers = (instance) => toCsplib(renumbered(instance));
const sample = makeInstance('1/2 2/3', [
  [2, '10'],
  [3, '01'],
  [1, '11'],
]);

describe.each(Object.entries(WRITERS))('%s', (_, { write, comment }) => {
  it('reads the same instance however the file was saved', () =>
    forAll(
      fc.tuple(
        arbitraryInstance(),
        fc.subarray(Object.values(EDITS)),
        fc.constantFrom('\n', '\r\n', '\r', '\r\r\n'),
        fc.constantFrom(...Object.values(ENCODINGS)),
      ),
      200,
      ([instance, edits, lineEnd, encode]) => {
        const text = edits.reduce((edited, edit) => edit(edited, comment), write(instance));
        expect(numbers(read(encode(text.replaceAll('\n', lineEnd))))).toBe(numbers(instance));
      },
    ));

  it('refuses every truncation that loses data, with file and line', () => {
    const text = write(sample)
      .replace(/[\s;]*$/, '')
      .replace(/\]\)$/, ']');
    for (let length = 0; length < text.length; length++) {
      expect(() => read(text.slice(0, length)), text.slice(0, length)).toThrow(/^dir\/test.txt:\d+: /);
    }
  });

  it('answers any damage with an instance or an input error', () =>
    forAll(
      fc.array(fc.tuple(fc.nat(), fc.nat(3), fc.constantFrom(...'019- \n,;[](){}"=x.%/*', '99999999999', '')), {
        maxLength: 4,
      }),
      500,
      (changes) => {
        const text = changes.reduce(
          (old, [at, cut, put]) => old.slice(0, at % old.length) + put + old.slice((at % old.length) + cut),
          write(sample),
        );
        let outcome;
        try {
          const instance = read(text);
          outcome = instance.classes.reduce((sum, { demand }) => sum + demand, 0) === instance.cars;
        } catch (error) {
          outcome = error instanceof InputError;
        }
        expect(outcome).toBe(true);
      },
    ));
});

it.each([
  ['5 1 2\n1\n2\n0 2 1\n1 2 0\n', ':1: the demands add up to 4, but the number of cars is 5'],
  ['2 1 1\n0\n2\n0 2 1\n', ':2: option 1 has capacity 0, but 2 cars need it'],
  ['2 1 2\n1\n2\n0 1 1\n', ':4: the file ends before class row 2 of 2'],
  ['2 1 2\n1\n2\n0 1 1\n0 1 0\n', ':5: the class id 0 is used twice'],
  ['2 1 1\n1\n2\n0 2 2\n', ':4: an option flag of class 0 is 2'],
  ['2 1 1\n1\n2\n0 2 x\n', ':4: expected a number, but found "x"'],
  ['2 2 2\n0 1 1 0\n1 1 0 1\n', ':2: expected 2 capacities'],
  ['1 2 1\n1 1\n2 2\n0 1 1 0\n1 1 0 1\n', ':5: expected 3 numbers'],
  ['100001 1 1\n', ':1: the number of cars: 100,001 is over the limit of 100,000'],
  ['1 65 1\n', 'limit of 64'],
  ['1 1 999999999\n', 'limit of 4,096'],
  ['1 1 1\n1\n1001\n0 1 1\n', ':3: the window of option 1: 1,001 is over the limit of 1,000'],
  ['100000 1 1\n1\n1000\n0 100000 1\n', 'limit of 2,000,000'],
  [`{"classes": ${'['.repeat(100_000)}`, 'nesting'],
  ['<instance format="XCSP3" type="CSP">\n</instance>', 'this is an XCSP3 model, which carseq does not read'],
  ['c cars\np cnf 3 1\n1 -2 0', 'this is a DIMACS formula'],
  ['int: n_cars;\nconstraint true;\nsolve satisfy;', 'this is a MiniZinc model'],
  ['Ratio;Prio;Ident;\n1/2;1;HPRC1;', 'name the folder'],
  ['PK\x03\x04\0\0binary', 'not a text file'],
])('explains the fault of %#', (text, message) => {
  expect(() => read(text)).toThrow(message);
});

it('takes the largest sizes, an unused option of capacity 0, no options, and other line breaks', () => {
  const classes = Array.from({ length: 4096 }, (_, k) => [
    k === 0 ? 100_000 - 4095 : 1,
    k.toString(2).padStart(64, '0'),
  ]);
  const largest = makeInstance(`0/5 ${'500/1000 '.repeat(63)}`, classes);
  for (const instance of [largest, makeInstance('', [[3, '']])]) {
    for (const write of [toCsplib, toMinizinc]) expect(numbers(read(write(instance)))).toBe(numbers(instance));
  }
  expect(read(toCsplib(sample).replaceAll('\n', ' '))).toEqual(sample);
});

describe.skipIf(!hasShared)('real files', () => {
  it.each([
    ['p00.txt', 'instances/csplib/4-72.txt'],
    ['4_72.in', 'instances/csplib/4-72.txt'],
    ['cars_4_72.dzn', 'instances/csplib/4-72.txt'],
    ['pb_200_10_crlf.txt', 'instances/gagne/pb_200_10.txt'],
    ['ReginPuget2.param', 'instances/csplib/6-76.txt'],
    ['cars1.dzn', 'formats/dingbas.json'],
  ])('reads %s as %s', (file, same) => {
    expect(numbers(shared(`formats/${file}`))).toBe(numbers(shared(same)));
  });

  it("reads CPMpy's list as CSPLib's instances, and windows from blksize_delta", () => {
    const instances = parseInstances(readFileSync(join(SHARED, 'formats/cpmpy.json')));
    expect(instances).toHaveLength(79);
    for (const instance of instances) expect(instance).toEqual(shared(`instances/csplib/${instance.name}.txt`));
    expect(shared('formats/essence-delta.param').options).toEqual(Array(11).fill({ capacity: 4, window: 5 }));
  });

  it('reads the carseq schema', () => {
    const { cars, options, classes } = shared('formats/car_0.dzn');
    expect([cars, options.length, classes.length, options[3]]).toEqual([100, 5, 18, { capacity: 2, window: 5 }]);
  });

  it("splits CSPLib's data.txt, and says what it supplied", () => {
    const notes = [];
    const text = readFileSync(join(SHARED, 'instances/source/data.txt'), 'latin1');
    const instances = parseInstances(text, 'data.txt', (note) => notes.push(note));
    expect(instances).toHaveLength(79);
    for (const instance of instances) expect(instance).toEqual(shared(`instances/csplib/${instance.name}.txt`));
    expect(notes).toEqual([expect.stringContaining('9 known instances')]);
    expect(() => parseInstances(text.replace('0 6 1 0 0 1 0', '0 6 1 0 0 1 1'), 'data.txt')).toThrow(
      'data.txt:13: expected 5 capacities',
    );
  });
});
