import { Ajv } from 'ajv';
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { countRuns, plannedRuns, Workload } from '../experiment/plan.js';
import { packageFile } from '../system/package.js';
import { smallInstance, workspace } from '../testing/workspace.js';
import { configJsonSchema } from './json-schema.js';
import { loadExperiment } from './load.js';
import { parseDuration, parseSeeds } from './values.js';

const space = workspace({
  'one/x.txt': smallInstance(0),
  'two/x.txt': smallInstance(1),
  'data/README.md': 'Notes',
  'odd [1]/y': smallInstance(2),
  'bad/z.txt': '5 1 1\n1\n',
});
const load = (content, overrides) => loadExperiment(space.write('sweep.yaml', content), overrides).experiment;
const labels = (rest) => load(`instances: data\n${rest}`).tables[0].rows.map(({ label }) => label);

describe('grids', () => {
  it('are the full product of the values of the active parameters', () => {
    expect(labels('grid: { methods: [[lns, block, shift], [lns]], maxBlockSize: [5, 10] }')).toEqual([
      'methods=lns+block+shift, maxBlockSize=5',
      'methods=lns+block+shift, maxBlockSize=10',
      'methods=lns',
    ]);
  });

  it('run a repeated value once, however it is spelt', () => {
    expect(labels('grid: { methods: [LNS+Block, [block, lns], "lns + block", Full] }')).toEqual([
      'methods=lns+block',
      'methods=lns+block+shift',
    ]);
    expect(labels('grid: { lnsWalking: [yes, Allowed, true, no, forbidden] }')).toEqual([
      'lnsWalking=true',
      'lnsWalking=false',
    ]);
    expect(labels('grid: { failLimit: [80, 80.0, "80", 70 to 90 by 10] }')).toEqual([
      'failLimit=80',
      'failLimit=70',
      'failLimit=90',
    ]);
  });

  it.each(['20 to 130 by 10', '20..130 by 10', '{ from: 20, to: 130, by: 10 }', '{ from: 20, to: 135, by: 10 }'])(
    'take the range %s',
    (range) => {
      expect(labels(`grid:\n  failLimit: ${range}`)).toEqual(
        Array.from({ length: 12 }, (_, i) => `failLimit=${20 + 10 * i}`),
      );
    },
  );

  it('give a parameter only to the solvers that have it', () => {
    expect(labels('grid: { solver: [paper, fast], failLimit: [20, 80] }')).toEqual([
      'paper, failLimit=20',
      'paper, failLimit=80',
      'fast',
    ]);
  });

  it('drop the configurations that match all the keys of an exclusion, in any spelling', () => {
    const grid = 'grid: { solver: [paper, fast], failLimit: [20, 80], lnsWalking: [yes, no] }';
    expect(labels(`${grid}\nexclude: [{ failLimit: 10 to 30, lnsWalking: forbidden }, { solver: fast }]`)).toEqual([
      'paper, failLimit=20, lnsWalking=true',
      'paper, failLimit=80, lnsWalking=true',
      'paper, failLimit=80, lnsWalking=false',
    ]);
  });

  it('skip an impossible cell, with a note', () => {
    const notes = [];
    const config = { instances: space.path('data'), grid: { minBlockSize: [3, 8], maxBlockSize: [5, 10] } };
    expect(loadExperiment(config, {}, (note) => notes.push(note)).experiment.configurations).toHaveLength(3);
    expect(notes).toEqual([
      expect.stringContaining('1 impossible configuration: minBlockSize=8, maxBlockSize=5, since'),
    ]);
  });

  it('share a run between tables, under one label', () => {
    const experiment = load(
      'instances: data\nseeds: 2\ntables:\n- grid: { failLimit: [20, 80] }\n- grid: { maxBlockSize: [5, 10] }',
    );
    expect(experiment.configurations.map(({ label }) => label)).toEqual([
      'failLimit=20',
      'paper defaults',
      'maxBlockSize=5',
    ]);
    expect(experiment.tables.map(({ reference }) => reference)).toEqual([1, 1]);
    const runs = [...plannedRuns(experiment)];
    expect(runs.map(({ seed }) => seed)).toEqual([...Array(9).fill(1), ...Array(9).fill(2)]);
    expect(Workload.of(runs).wallSeconds(4)).toBe(50);
  });
});

it('reads durations and seeds', () => {
  expect([10, '600s', '10m', '1h30m', '250 ms', '0.5', '2 minutes'].map(parseDuration)).toEqual([
    10, 600, 600, 5400, 0.25, 0.5, 120,
  ]);
  expect(['3', ['3'], '4 to 6', '7,9,7'].map(parseSeeds)).toEqual([[1, 2, 3], [3], [4, 5, 6], [7, 9]]);
  for (const bad of ['0', '-1', '10 parsecs', '', '1,5']) expect(() => parseDuration(bad)).toThrow('expected a time');
});

it('lets flags override seeds and limits', () => {
  expect(load('instances: data\ntimeLimit: 10m\nseeds: 9', { seeds: 2, workLimit: 50 }).tables[0]).toMatchObject({
    seeds: [1, 2],
    budget: { unit: 'work', limit: 50 },
  });
});

it('keeps two instances with one file name distinct, and reads a file that is named twice once', () => {
  const experiment = load('instances: [one, two/*.txt, one/x.txt, "odd [1]", data\\b.txt]\nseeds: 1');
  expect(experiment.instances.map(({ name }) => name)).toEqual(['one/x', 'two/x', 'y', 'b']);
  expect(countRuns(experiment)).toBe(3);
});

it('reads a config however it was saved', () => {
  const clean = 'name: café\ninstances: data\ngrid:\n  failLimit: [20, 80]\n';
  const json =
    '{\n\t// note\n\t"name": "café",\n\t"instances": ["data"],\n\t"parameters": null,\n\t"grid": { "failLimit": [20, 80,] },\n}';
  const forms = [
    `\ufeff${clean}`,
    clean.replaceAll('\n', '\r\n'),
    clean.replaceAll('\n', '\r'),
    clean.replace('  ', '\t'),
    clean.replaceAll(' ', '\u00a0'),
    `---\n${clean}parameters:\n...\n`,
    Buffer.from(clean, 'latin1'),
    Buffer.from(`\ufeff${clean}`, 'utf16le'),
    json,
  ];
  const expected = load(clean);
  for (const form of forms) expect(load(form)).toEqual(expected);
});

it.each([
  ['timelimit: 5', ':2: timelimit: unknown key "timelimit"; did you mean "timeLimit"?'],
  ['grid:\n  failLimt: [1]', ':3: failLimt: unknown parameter "failLimt"; did you mean "failLimit"?'],
  ['grid:\n  methods:\n    - lns\n    - lns+blok', ':5: methods: unknown value "blok"; did you mean "block"?'],
  ['parameters:\n  lnsWalking: forbiden', ':3: lnsWalking: unknown value "forbiden"; did you mean "forbidden"?'],
  ['solver: papr', ':2: solver: unknown solver "papr"; did you mean "paper"?'],
  ['solver: fast\nparameters: { failLimit: 3 }', ':3: failLimit: this is a parameter of the solver paper'],
  ['grid:\n  maxBlockSize: [2, 1]', ':3: maxBlockSize: minBlockSize (3) is greater than maxBlockSize (2)'],
  ['grid: { failLimit: [1] }\nexclude: [{ failLimit: 1 }]', ':3: exclude: this drops every configuration'],
  ['exclude: [{ failLimt: 1 }]', ':2: failLimt: unknown parameter'],
  ['solvers: { mine: { files: [a] } }', ':2: mine: give either a command or a module'],
  ['margin: 0.2', ':2: margin: expected a factor above 1'],
  ['grid: { failLimit: [] }', ':2: failLimit: the list is empty'],
  ['timeLimit:', ':2: timeLimit: expected a time'],
  [
    'rows: [{ parameters: { failLimit: 5 } }]\ngrid: { failLimit: [1] }',
    ':2: failLimit: this is an axis of the grid too',
  ],
  ['rows:\n- label: a\n- label: b', ':4: rows: "b" has the same solver and parameters as "a"'],
  ['seeds: 0', ':2: seeds: expected a whole number'],
  ['seeds: 1\nseeds: 2', ':3: the key "seeds" is given twice'],
  ['grid: { "a": 1,\n  "a": 2 }', ':3: the key "a" is given twice'],
  ['solvers: { p: { command: [{{x}}] } }', ':2: a key must be plain text'],
  ['grid: { __proto__: 1 }', ':2: "__proto__" cannot be a key'],
  ['tables:\n  - instances: *.txt', ':3: *.txt is not an alias of anything'],
  ['tables:\n- &a { seeds: 0 }\n- { <<: *a, name: b }', ':3: seeds: expected a whole number'],
  ['timeLimit: 1\nworkLimit: 1', ':3: workLimit: give a time limit or a work limit, not both'],
  ['columns: [5, 20]', ':2: columns: 20 is past the limit of 10'],
  ['reference: papper', 'did you mean "paper"?'],
  ['tables:\n  - instances: none/*.txt', ':3: instances: no file matches none/*.txt'],
  ['tables:\n  - instances: hard13', 'did you mean "hard12"?'],
  ['tables:\n  - instances: bad', 'z.txt:2: the file ends before the window lengths'],
  [
    'tables:\n  - instances: [{ generate: { cars: 5, option: 2 } }]',
    ':3: option: unknown key "option"; did you mean "options"?',
  ],
  ['solver: mine\nsolvers:\n  mine: { command: [./absent] }', ':4: command: the program'],
  ['solver: mine\nsolvers:\n  mine: { command: [node, "{depth}"] }', 'no parameter gives it a value'],
  ['grid: [', 'invalid YAML or JSON'],
  ['seeds: 1000\ngrid: { failLimit: 1 to 1000, maxBlockSize: 3 to 1000 }', 'is over the limit of 5,000,000'],
  ['grid: { failLimit: 1 to 1000000000 }', 'is over the limit of 5,000,000'],
  [`name: ${'['.repeat(50_000)}`, ':2: nesting: 33 is over the limit of 32'],
  [
    `a0: &a0 [x, x]\n${Array.from({ length: 30 }, (_, i) => `a${i + 1}: &a${i + 1} [*a${i}, *a${i}]`).join('\n')}`,
    'the aliases expand past the limit',
  ],
  [`#${' '.repeat(2 ** 24)}`, 'over the limit of 16 MB'],
])('explains fault %#', (rest, message) => {
  expect(() => load(`instances: data\n${rest}`)).toThrow(message);
});

describe('the JSON Schema', () => {
  const published = JSON.parse(readFileSync(packageFile('configs/config.schema.json'), 'utf8'));
  const accepts = new Ajv({ allowUnionTypes: true }).compile(published);

  it('is current; `npm run schema` writes it', () => {
    expect(published).toEqual(configJsonSchema());
  });

  it('accepts the shipped configs, and refuses mistakes', () => {
    const files = readdirSync(packageFile('configs'), { recursive: true }).filter((file) => file.endsWith('.yaml'));
    expect(files.length).toBeGreaterThan(11);
    for (const file of files) {
      expect(accepts(parse(readFileSync(packageFile(`configs/${file}`), 'utf8'))), file).toBe(true);
    }
    for (const config of [
      { seed: 1 },
      { parameters: { failLimit: 0 } },
      { grid: { blockOrder: ['biggest'] } },
      { instances: [{ generate: {} }] },
    ]) {
      expect(accepts(config)).toBe(false);
    }
  });
});

it('lets --objective replace a fixed objective, but not those of the configurations', () => {
  const objectives = (rest) =>
    load(`instances: data\n${rest}`, { objective: 'excess' }).configurations.map(({ objective }) => objective);
  expect(objectives('parameters: { objective: stalls }')).toEqual(['excess']);
  for (const rest of ['grid: { objective: [stalls, windows] }', 'rows: [{ objective: windows }]']) {
    expect(() => objectives(rest)).toThrow(/sweep.yaml:2: .*the configurations set their own objective/);
  }
});

describe("a user's solver", () => {
  space.write('plain.js', 'export default { search() {} };');
  space.write('flow.js', 'export default { parameters: { flow: true }, search() {} };');
  space.write('clash.js', "export default { parameters: { objective: 'sum' }, search() {} };");
  const MODULE = 'solvers: { mine: { module: plain.js } }';
  const PROGRAM = 'solvers: { mine: { command: [node, "{objective}", "{scratch}"] } }';

  it('shares a name with every solver that declares it', () => {
    const solvers = 'solvers: { mine: { module: flow.js } }';
    expect(labels(`${solvers}\ngrid: { solver: [fast, mine], flow: [no] }`)).toEqual([
      'fast, flow=false',
      'mine, flow=false',
    ]);
  });

  it('takes, if it declares nothing, the parameters that are not meant for a built-in solver in use', () => {
    expect(labels(`${MODULE}\ngrid: { solver: [paper, mine], failLimit: 5, noise: 7 }`)).toEqual([
      'paper, failLimit=5',
      'mine, noise=7',
    ]);
    const { configurations } = load(
      `instances: data\n${MODULE}\nparameters: { failLimit: 5 }\ntables: [{}, { solver: mine }]`,
    );
    expect(configurations.map(({ parameters }) => parameters)).toEqual([{ failLimit: 5 }, {}]);
  });

  it.each([
    ['solvers: { mine: { module: clash.js } }', 'objective'],
    ['solvers: { mine: { command: [node, "{objective}"], parameters: { objective: sum } } }', 'objective'],
    ['solvers: { mine: { command: [node, "{solver}"] } }', 'solver'],
    [`${PROGRAM}\ngrid: { scratch: [a] }`, 'scratch'],
    [`${MODULE}\nparameters: { seed: 1 }`, 'seed'],
  ])('cannot take a reserved name in %j', (rest, name) => {
    expect(() => labels(`solver: mine\n${rest}`)).toThrow(new RegExp(`:[34]: \\w+: the name ${name} is reserved`));
  });

  it.each([
    'objective: exces',
    'grid: { objective: [exces, windows] }',
    'parameters: { objective: exces }',
    'rows: [{ objective: exces }]',
    'rows: [{ parameters: { objective: exces } }]',
    'exclude: { solver: fast, objective: exces }',
    'when: { failLimit: { objective: exces } }',
  ])('never gets the misspelt %j', (rest) => {
    for (const solvers of [MODULE, PROGRAM]) {
      expect(() => labels(`solver: mine\n${solvers}\n${rest}`)).toThrow(/:4: objective: .*did you mean "excess"/);
    }
  });
});
