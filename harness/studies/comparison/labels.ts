// Names for the configurations of several folders, by what sets them apart.
import { formatValue } from '../../../solver/parameters.js';
import type { RowRuns } from '../../analysis/table-runs.js';
import type { Budget } from '../../experiment/recipe.js';
import { getOrMake } from '../../system/maps.js';
import { formatBudget } from '../../text/numbers.js';
import type { NamedFolder } from './align.js';
import { withFolder } from './chapter.js';

export interface Origin {
  readonly opened: NamedFolder;
  readonly row: RowRuns;
}

function attributesOf({ opened, row: { configuration } }: Origin, names: readonly string[], shared: Budget): string[] {
  const values = { ...opened.manifest.experiment.defaults[configuration.solver], ...configuration.parameters };
  return [
    configuration.solver,
    ...names.map((name) => (name in values ? `${name}=${formatValue(values[name])}` : '')),
    `objective=${configuration.objective}`,
    formatBudget(configuration.budget) === formatBudget(shared) ? '' : `cut from ${formatBudget(configuration.budget)}`,
  ];
}

/** Configurations that share a label get what differs among them. Every configuration gets its folder. */
export function labelsOf(origins: readonly Origin[], shared: Budget): string[] {
  const groups = new Map<string, Origin[]>();
  for (const origin of origins) getOrMake(groups, origin.row.label, () => []).push(origin);
  const labels = new Map<Origin, string>();
  for (const [label, group] of groups) {
    const names = [...new Set(group.flatMap(({ row }) => Object.keys(row.configuration.parameters)))];
    const attributes = group.map((origin) => attributesOf(origin, names, shared));
    const differing = attributes.map((own) =>
      own.filter((attribute, f) => attribute && attributes.some((other) => other[f] !== attribute)),
    );
    group.forEach((origin, g) =>
      labels.set(origin, withFolder({ label: [label, ...differing[g]].join(', '), folder: origin.opened.name })),
    );
  }
  return origins.map((origin) => labels.get(origin) as string);
}
