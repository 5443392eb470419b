// A config as a script writes it. The schema checks the values; these types let an editor complete the keys.
import type { Objective } from '../../solver/problem/objective.js';
import type { ParameterName } from '../../solver/registry.js';
import { TABLE_KINDS } from '../experiment/table.js';
import type { Config, InstanceSource, SlurmConfig, TableConfig } from './schema.js';

/** Any text is allowed, and these are suggested. */
type Suggesting<Known extends string> = Known | (string & {});
type OneOrMore<T> = T | readonly T[];
type Spelt = number | string;
type Switch = boolean | Spelt;

type Numbers = OneOrMore<
  Spelt | { readonly from: Spelt; readonly to: Spelt; readonly by?: Spelt; readonly step?: Spelt }
>;

/** By parameter: those of the built-in solvers, or a module's or a program's own. */
type Settings = { readonly [Name in ParameterName]?: unknown } & Readonly<Record<string, unknown>>;
/** Every key of the schema has to be here. */
type Keyed<Checked, Keys extends Record<keyof Checked, unknown>> = { readonly [Key in keyof Keys]?: Keys[Key] | null };

interface TableKeys {
  name: Spelt;
  title: Spelt;
  /** Files, folders, globs, named sets, or instances to generate. */
  instances: OneOrMore<
    | string
    | {
        readonly path?: string;
        readonly generate?: { readonly [Key in keyof NonNullable<InstanceSource['generate']>]: OneOrMore<Switch> };
      }
  >;
  /** N for the seeds 1 to N, or a list or range. Default 5. */
  seeds: Numbers;
  /** Seconds per run, or a time such as "10m". Default 10. */
  timeLimit: Spelt;
  workLimit: Spelt;
  solver: Suggesting<'paper' | 'rcomet' | 'fast'>;
  objective: Suggesting<Objective>;
  /** The cost by which the rows are compared. Default: their objective, if they share one. */
  compareBy: Suggesting<Objective>;
  /** Fixed for all runs. */
  parameters: Settings;
  /** Values per parameter; the rows are their full product. */
  grid: Settings & { readonly solver?: OneOrMore<string> };
  rows: readonly {
    readonly label?: Spelt;
    readonly solver?: string;
    readonly objective?: string;
    readonly parameters?: Settings | null;
  }[];
  /** Drops the rows that match all the keys of an entry. */
  exclude: OneOrMore<Settings>;
  /** Per parameter, the values of others under which it acts. */
  when: Readonly<Record<string, OneOrMore<Settings>>>;
  kind: Suggesting<(typeof TABLE_KINDS)[number]>;
  /** The label of the row with which the others are compared. */
  reference: Spelt;
  /** Rows within this factor of the reference's time are equivalent. Default 1.2. */
  margin: Spelt;
  columns: Numbers;
  bounds: Switch;
  goal: Suggesting<'solved' | 'optimal'>;
}

interface SolverKeys {
  command: readonly Spelt[];
  module: string;
  files: OneOrMore<string>;
  parameters: Readonly<Record<string, Switch>>;
  exitCodes: OneOrMore<Spelt>;
  env: Readonly<Record<string, Switch>>;
}

interface ConfigKeys extends TableKeys {
  $schema: string;
  /** Where its paths start. Default: the working folder. */
  folder: string;
  /** Several tables, each with its own grid. */
  tables: readonly Keyed<TableConfig, TableKeys>[];
  /** Modules and outside programs, by name. */
  solvers: Readonly<Record<string, Keyed<NonNullable<Config['solvers']>[string], SolverKeys>>>;
  slurm: { readonly [Key in keyof SlurmConfig]?: Key extends 'options' ? readonly string[] : Spelt };
}

export type ExperimentConfig = Keyed<Config, ConfigKeys>;
