// Names for the rows of several folders, by what sets them apart.
import { formatValue } from '../../../solver/parameters.js';
import type { RowRuns } from '../../analysis/table-runs.js';
import { MODULE_PREFIX } from '../../experiment/experiment.js';
import { formatBudget } from '../../experiment/numbers.js';
import { objectiveOf } from '../../experiment/objectives.js';
import { getOrMake } from '../../system/maps.js';
import type { OpenedFolder } from '../reports.js';

export interface Origin {
  readonly opened: OpenedFolder;
  readonly row: RowRuns;
}

function facetsOf({ opened, row: { setup } }: Origin, names: readonly string[]): string[] {
  const values = { ...opened.manifest.experiment.defaults[setup.solver], ...setup.parameters };
  return [
    setup.solver,
    `revision ${String(setup.revision).replace(MODULE_PREFIX, '').slice(0, 8)}`,
    ...names.map((name) => (name in values ? `${name}=${formatValue(values[name])}` : '')),
    `objective=${objectiveOf(setup)}`,
    `limit ${formatBudget(setup.budget)}`,
  ];
}

/** Rows that share a label get what differs among them and, where that is not enough, their folders. */
export function labelsOf(origins: readonly Origin[]): string[] {
  const groups = new Map<string, Origin[]>();
  for (const origin of origins) getOrMake(groups, origin.row.label, () => []).push(origin);
  const labels = new Map<Origin, string>();
  for (const [label, group] of groups) {
    const names = [...new Set(group.flatMap(({ row }) => Object.keys(row.setup.parameters)))];
    const facets = group.map((origin) => facetsOf(origin, names));
    const differing = facets.map((own) =>
      own.filter((facet, f) => facet && facets.some((other) => other[f] !== facet)),
    );
    const apart = new Set(differing.map(String)).size === group.length;
    group.forEach((origin, g) =>
      labels.set(origin, [label, ...differing[g], ...(apart ? [] : [origin.opened.folder])].join(', ')),
    );
  }
  return origins.map((origin) => labels.get(origin) as string);
}
