// The warnings on published costs that cannot be true, or that a table cannot show.
import type { Warning } from '../../../solver/warnings.js';
import { provedBounds } from '../../analysis/costs.js';
import type { PublishedResults } from '../../experiment/published.js';
import { WARNINGS } from '../../text/warnings.js';
import type { Section } from '../model.js';

export function publishedWarnings(
  sections: readonly Pick<Section, 'compared'>[],
  published: readonly PublishedResults[],
): Warning[] {
  return published.flatMap(({ name, tables, objective, byInstanceId }) => {
    const own = sections.map(({ compared }) => compared).filter(({ table }) => tables.includes(table.name));
    const impossible = own.flatMap((data) =>
      provedBounds(data, objective).flatMap((bound, i) => {
        const { id, name: instance } = data.instances[i];
        const cost = byInstanceId[id]?.cost;
        return bound !== undefined && cost < bound ? [`${instance} (${cost}, bound ${bound})`] : [];
      }),
    );
    const leftOut = own.filter(({ table }) => table.compareBy !== objective).map(({ table }) => table.name);
    return [
      ...(impossible.length > 0 ? [WARNINGS.publishedBelowBound(name, objective, [...new Set(impossible)])] : []),
      ...(leftOut.length > 0 ? [WARNINGS.publishedLeftOut(name, objective, leftOut)] : []),
    ];
  });
}
