// Config files in, one checked experiment out. Every input error shows here, before the first run.
import { dirname, resolve } from 'node:path';
import { stemOf } from '../../solver/problem/formats/parse.js';
import { warn, type Notify } from '../../solver/warnings.js';
import type { Experiment, Materials } from '../experiment/experiment.js';
import { countRuns } from '../experiment/plan.js';
import type { InstanceEntry } from '../experiment/recipe.js';
import { readInput } from '../system/files.js';
import { expandHome } from '../system/home.js';
import { WARNINGS } from '../text/warnings.js';
import { Builder, type CountedTable, type LoadOptions } from './builder.js';
import { atPath, parseConfigDocument } from './document.js';
import { readPublished } from './published.js';
import { validateConfig, type SlurmConfig } from './schema.js';
import type { Overrides } from './table.js';

export type { LoadOptions, Overrides };

export interface LoadedExperiment extends Materials {
  readonly slurm: SlurmConfig;
  readonly counted: readonly CountedTable[];
  /** Notes that are shown once per results folder. */
  readonly advice: readonly string[];
  /** The lines that show each grid's axes as they were understood. */
  readonly axes?: readonly string[];
}

/** The path of a config file, or its content as an object whose paths start at the working folder. */
export type ConfigSource = string | Readonly<Record<string, unknown>>;

function warnOfCopies({ instances }: Experiment, notify: Notify): void {
  const first = new Map(instances.map((entry) => [entry.id, entry] as const).reverse());
  const copies = instances.filter((entry) => first.get(entry.id) !== entry);
  if (copies.length === 0) return;
  const original = first.get(copies[0].id) as InstanceEntry;
  warn(notify, WARNINGS.duplicateInstances(copies[0].name, original.name, copies.length - 1));
}

export function loadExperiment(source: ConfigSource, overrides: LoadOptions = {}, notify?: Notify): LoadedExperiment {
  return loadTogether([{ source, overrides }], notify);
}

/** Several config files make one experiment, named after the first, in which they share their runs. */
export function loadTogether(
  sources: readonly { readonly source: ConfigSource; readonly overrides: LoadOptions }[],
  notify: Notify = () => {},
): LoadedExperiment {
  const builder = new Builder(notify, !sources[0].overrides.dryRun);
  const parts = sources.map(({ source: given, overrides }) => {
    const source = typeof given === 'string' ? expandHome(given) : given;
    const isPath = typeof source === 'string';
    const document = isPath
      ? parseConfigDocument(source, readInput(source))
      : parseConfigDocument('config', JSON.stringify(source, null, 2));
    const config = validateConfig(document);
    builder.addConfig(
      document,
      config,
      resolve(isPath ? dirname(source) : '.', expandHome(config.folder ?? '.')),
      overrides,
    );
    return { document, config };
  });
  const [{ document, config }] = parts;
  const experiment = builder.finish(config.name ?? stemOf(document.file));
  warnOfCopies(experiment, notify);
  if (experiment.tables.length > 1) atPath(document, ['tables'], () => countRuns(experiment));
  return {
    experiment,
    instances: builder.instances.contents(),
    modules: builder.modules,
    configs: parts.map(({ document: { file, text } }) => ({ file, text })),
    published:
      builder.published.length > 0 ? readPublished(builder.published, experiment.instances, notify) : undefined,
    counted: builder.counted,
    advice: builder.advice,
    axes: builder.axes,
    slurm: config.slurm ?? {},
  };
}
