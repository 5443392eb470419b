// The config files that a tuning writes for `carseq run`: its winner, and the winner's ablation.
import { Document, visit, type Node } from 'yaml';
import { parseConfigDocument } from '../../../config/document.js';
import { writtenValue } from '../../../config/items.js';
import { rangeStyleOf } from '../../../config/range-syntax.js';
import { storedObjective } from '../../../experiment/recipe.js';
import { printable } from '../../../report/model.js';
import { pathFrom, publishableConfig, type Manifest } from '../../../store/stored-form.js';
import type { Winner } from '../outcome.js';
import type { Settings } from '../space/candidates.js';
import { tuningOf } from '../tuning.js';
import { ablationOf } from './ablation.js';

/** The keys that these files leave out or set anew. */
const REPLACED_KEYS = [
  '$schema',
  'title',
  'tables',
  'grid',
  'rows',
  'exclude',
  'when',
  'reference',
  'columns',
  'solver',
  'parameters',
  'timeLimit',
  'workLimit',
];

type Mapping = Readonly<Record<string, unknown>>;

interface TunedConfig extends Mapping {
  readonly parameters?: Mapping;
  readonly solvers?: Readonly<Record<string, { readonly parameters?: Mapping }>>;
  readonly tables?: readonly TunedConfig[];
}

/** The config file that was tuned, with the keys of its one table at the top level. */
function tunedConfig({ configs: [{ file, text }] }: Manifest): TunedConfig {
  const data = parseConfigDocument(file, publishableConfig(text)).data as TunedConfig;
  const table = data.tables?.[0];
  return { ...data, ...table, parameters: { ...data.parameters, ...table?.parameters } };
}

function keysFor({ experiment }: Manifest, { solver, given, parameters }: Settings): Mapping {
  const isProgram = Object.hasOwn(experiment.programs, solver);
  const values = Object.entries({ ...given, ...parameters }).map(([name, value]) => [
    name,
    writtenValue(value, isProgram),
  ]);
  return { solver, parameters: Object.fromEntries(values) };
}

function configFile(
  folder: string,
  manifest: Manifest,
  suffix: string,
  comments: readonly string[],
  own: Mapping,
): string {
  const { experiment } = manifest;
  const { table, bounds, objectives, home } = tuningOf(experiment);
  const kept = Object.entries(tunedConfig(manifest)).filter(([key]) => !REPLACED_KEYS.includes(key));
  const config = {
    ...Object.fromEntries(kept),
    name: `${experiment.name}-${suffix}`,
    folder: pathFrom(folder, home),
    [table.budget.unit === 'work' ? 'workLimit' : 'timeLimit']: table.budget.limit,

    bounds: bounds || undefined,
    objective: objectives && storedObjective(objectives.usual),
    ...own,
  };
  // A config file's scalars are all text, which this schema writes without quotes.
  const texts = JSON.parse(JSON.stringify(config), (_, value: unknown) =>
    typeof value === 'object' ? (value ?? '') : String(value),
  ) as object;
  const head = [...comments, 'Its paths start at "folder", which starts at this file.'];
  const document = new Document(texts, { schema: 'failsafe' });
  // Without its quotes, a solver's default such as '1..5' would be refused as a range.
  visit(document.get('solvers') as Node, {
    Scalar(_, scalar) {
      if (rangeStyleOf(String(scalar.value))) scalar.type = 'QUOTE_SINGLE';
    },
  });
  return head.map((comment) => `# ${printable(comment)}\n`).join('') + document.toString();
}

export function bestConfig(folder: string, manifest: Manifest, winner: Winner): string {
  return configFile(folder, manifest, 'best', ['The winner of carseq tune.'], keysFor(manifest, winner));
}

export function ablationConfig(folder: string, manifest: Manifest, winner: Winner): string {
  const { parameters, solvers } = tunedConfig(manifest);
  const fixedNames = Object.keys({ ...parameters, ...solvers?.[winner.solver]?.parameters });
  const { configurations, reference, notes } = ablationOf(tuningOf(manifest.experiment), winner, fixedNames);
  const rows = configurations.map(({ label, settings }) => ({ label, ...keysFor(manifest, settings) }));
  const purpose = 'The ablation of the winner of carseq tune: which of its changes to the defaults made the gain.';
  return configFile(folder, manifest, 'ablation', [purpose, ...notes], { reference, rows });
}
