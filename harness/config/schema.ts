// The keys of a config file, each declared once. Validation, the JSON Schema and `ExperimentConfig` all follow from
// here.
import * as z from 'zod';
import { UTILISATION_MEASURES } from '../../generator/generate.js';
import { InputError } from '../../solver/problem/errors.js';
import { LIMITS } from '../../solver/problem/limits.js';
import { OBJECTIVES } from '../../solver/problem/objective.js';
import { SOLVERS, type ParameterName } from '../../solver/registry.js';
import { MAX_SEED } from '../../solver/solve.js';
import { parseInteger, parseNumber } from '../../solver/spelling.js';
import { TABLE_KINDS } from '../experiment/table.js';
import type { ConfigDocument } from './document.js';
import {
  duration,
  flag,
  isBlank,
  isMapping,
  leaf,
  listOf,
  mapping,
  named,
  oneOf,
  oneOrMore,
  text,
  whole,
  writtenAs,
  type Key,
  type NumberOrText,
  type OneOrMore,
  type Scalar,
  type Suggesting,
} from './keys.js';
import { parseMargin, parseMemory, parseSeeds, parseWork } from './values.js';

type NumbersAndRanges = OneOrMore<
  NumberOrText | { readonly from: NumberOrText; readonly to: NumberOrText; readonly by?: NumberOrText }
>;
/** Keyed by the parameters of the built-in solvers, or by a module's or a program's own. */
type ByParameter = { readonly [Name in ParameterName]?: unknown } & Readonly<Record<string, unknown>>;

const byParameter = (meta: Record<string, unknown>): Key<Record<string, unknown>, ByParameter> =>
  named(z.unknown(), meta);

function oneOrSeveral(value: unknown, parse: (one: unknown) => number): number[] {
  const values = [value].flat();
  if (values.length === 0) throw new InputError('the list is empty');
  return [...new Set(values.map(parse))];
}

const sizes = (most: number, description: string): Key<number[], NumberOrText> =>
  leaf((value) => oneOrSeveral(value, (one) => parseInteger(one, 1, most)), `${description}, or a list`, {
    type: ['integer', 'array'],
    minimum: 1,
    maximum: most,
  });

const generated = mapping({
  cars: sizes(LIMITS.cars, 'Cars per instance'),
  options: sizes(LIMITS.options, 'Options per instance'),
  configurations: sizes(LIMITS.classes, 'Classes per instance'),
  count: whole(1, 100_000, 'Instances for each combination of the values; default 1').optional(),
  seed: whole(0, MAX_SEED, 'Seed of the generator; default 1').optional(),
  threshold: leaf(
    (value) => oneOrSeveral(value, parseNumber),
    'Utilisation below which an option counts as easy, or a list; default 0.91',
    { type: ['number', 'array'] },
  ).optional(),
  utilisation: oneOf(UTILISATION_MEASURES, 'How the filter measures utilisation; default slots').optional(),
  maxAttempts: whole(1, 1e15, 'Candidates per instance before giving up').optional(),
  feasible: flag('Keep only instances that are shown to have a sequence without stalls').optional(),
  feasibleWork: whole(1, 1e15, 'The work limit of the search that shows it').optional(),
  numbers: leaf(
    (value) => oneOrSeveral(value, (one) => parseInteger(one, 0, MAX_SEED)),
    "The instances to take, by their numbers in the seed's series; in place of count and feasible",
    { type: ['integer', 'array'] },
  ).optional(),
});

type WrittenSource =
  | string
  | {
      readonly path?: string;
      readonly generate?: { readonly [Name in keyof z.output<typeof generated>]: OneOrMore<Scalar> };
    };

// A plain entry is short for { path }, which keeps the errors of both forms exact.
const source = z.preprocess(
  (value) => (isMapping(value) ? value : { path: value }),
  mapping({
    path: text('A file, folder, glob or named set').optional(),
    generate: generated.optional(),
  }),
);

const parameters = byParameter({ description: 'Parameters that are fixed for all runs', carseq: 'parameters' });
const solver = text<Suggesting<'paper' | 'rcomet' | 'fast'>>(
  `${[...SOLVERS.keys()].join(', ')}, or a name under \`solvers\``,
);

const objective = oneOf(OBJECTIVES, 'What the solvers minimise; default stalls');

/** The keys that a table may set for itself, and otherwise takes from the top level. */
const inherited = {
  instances: writtenAs<OneOrMore<WrittenSource>>()(
    z.preprocess((value) => (Array.isArray(value) ? value : [value]), listOf(source, 'Instances')),
  )
    .meta({
      description: 'Files, folders, globs, named sets or { generate }; paths start at the folder of the config file',
      carseq: 'instances',
    })
    .optional(),
  seeds: leaf<number[], NumbersAndRanges>(parseSeeds, 'N for the seeds 1 to N, or a list or range; default 5', {
    type: ['integer', 'string', 'array', 'object'],
  }).optional(),
  timeLimit: duration('Seconds per run, or a time such as "10m"; default 10').optional(),
  workLimit: leaf(parseWork, "Work per run, in the solver's own steps, such as 2M", {
    type: ['integer', 'string'],
  }).optional(),
  memoryLimit: leaf(parseMemory, 'Memory per run of a module or program, such as 500M or 2G', {
    type: ['string', 'integer'],
  }).optional(),
  solver: solver.optional(),
  objective: objective.optional(),
  compareBy: oneOf(
    OBJECTIVES,
    'The cost by which the configurations are compared; default: their objective, if they share one',
  ).optional(),
  parameters: parameters.optional(),
  grid: byParameter({
    description: 'Values per parameter, `solver` or `objective`; the configurations are their Cartesian product',
    carseq: 'grid',
  }).optional(),
  rows: listOf(
    mapping({
      label: text('The label of the configuration').optional(),
      solver: solver.optional(),
      objective: objective.optional(),
      parameters: parameters.optional(),
    }),
    'Configurations given one by one; each is crossed with the grid',
  ).optional(),
  exclude: oneOrMore(
    byParameter({ description: 'Values per parameter or `solver`', carseq: 'grid' }),
    'Drops the configurations that match all the keys of an entry',
  ).optional(),
  when: named(oneOrMore(byParameter({}), 'Conditions, of which one has to hold'), {
    description: 'Per parameter, the values of others under which it is active; elsewhere it keeps its default',
    carseq: 'when',
  }).optional(),
  kind: oneOf(TABLE_KINDS, 'The kind of table; default solved-by-time').optional(),
  reference: text('The label of the configuration with which the others are compared').optional(),
  margin: leaf(parseMargin, "Configurations within this factor of the reference's time are equivalent; default 1.2", {
    type: 'number',
    exclusiveMinimum: 1,
  }).optional(),
  columns: leaf<unknown, NumbersAndRanges>(
    // The table's limit gives their unit, so table.ts reads them.
    (value) => value,
    'A number of equal steps, or a list of times or amounts of work; default 12',
    {
      type: ['integer', 'string', 'array', 'object'],
    },
  ).optional(),
  published: named(text<string>('A CSV file with the columns instance, cost and optionally seconds'), {
    description: 'Results from elsewhere, by name, as further columns of the costs table',
  }).optional(),
  bounds: flag('Prove a lower bound per instance, and stop a run that reaches it').optional(),
  goal: oneOf(['solved', 'optimal'] as const, 'Count the time to cost 0 (default), or to the proved bound').optional(),
};

const table = mapping({
  name: text('The name of the table').optional(),
  title: text('Its caption').optional(),
  ...inherited,
});

const ownSolver = mapping({
  command: listOf(
    text('An argument'),
    'A program and its arguments, with placeholders such as "{instance}"',
  ).optional(),
  module: text<string>('Instead of a command: a TypeScript or JavaScript file that exports a solver').optional(),
  files: oneOrMore(
    text<string>('A path'),
    'Further files, folders or globs whose change makes old runs stale',
  ).optional(),
  parameters: named(
    leaf<unknown, Scalar | readonly [] | { readonly text: string }>((value) => value, 'A value', {}),
    { description: 'Default values of its parameters' },
  ).optional(),
  cores: whole(1, 4096, 'The cores of each of its runs; default 1').optional(),
  exitCodes: oneOrMore(whole(0, 2 ** 32 - 1, 'An exit code'), 'Exit codes besides 0 that are no error').optional(),
  env: named(text<Scalar>('A value'), { description: "Variables to add to the command's environment" }).optional(),
});

const slurm = mapping({
  partition: text('sbatch --partition').optional(),
  account: text('sbatch --account').optional(),
  cpus: whole(1, 4096, 'CPUs, and so threads, per task; default 1').optional(),
  memory: text('Memory per task, such as 2G').optional(),
  taskTime: duration('Worst-case work per task; default 1h').optional(),
  runTime: duration('The longest that a run under a work limit is expected to take; default: measured').optional(),
  maxArraySize: whole(1, 4e6, 'Most tasks per job array; default: the limit of the cluster').optional(),
  maxRunning: whole(1, 4e6, 'Most tasks of an array that run at once').optional(),
  options: listOf(text('An option such as --constraint=epyc'), 'Further arguments for sbatch').optional(),
});

export const configSchema = mapping({
  $schema: text<string>('The JSON Schema, for editors').optional(),
  name: text('The name of the experiment; default: the name of the file').optional(),
  title: text('The caption of the only table').optional(),
  folder: text<string>("Where its paths start and its programs run; default: the config file's folder").optional(),
  ...inherited,
  tables: listOf(table, 'Several tables, each with its own grid').optional(),
  solvers: named(ownSolver, {
    description: 'Modules and outside programs, usable by name like the built-in solvers',
  }).optional(),
  slurm: slurm.optional(),
});

/** The content of a config file, as a script writes it. Its paths start at `folder`, or else at the working folder. */
export type ExperimentConfig = z.input<typeof configSchema>;
export type Config = z.output<typeof configSchema>;
export type TableConfig = z.output<typeof table>;
export type InstanceSource = z.output<typeof source>;
export type SlurmConfig = z.output<typeof slurm>;

export function validateConfig(document: ConfigDocument): Config {
  if (isBlank(document.data)) throw document.fault([], 'the config file is empty');
  const result = configSchema.safeParse(document.data);
  if (result.success) return result.data;
  // A misspelt key explains a missing one, so it comes first.
  const issue = result.error.issues.find(({ code }) => code === 'unrecognized_keys') ?? result.error.issues[0];
  if (issue.code === 'unrecognized_keys') throw document.fault([...issue.path, issue.keys[0]], issue.message);
  throw document.fault(issue.path, issue.message);
}
