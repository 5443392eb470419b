// The key `published`: files of results from elsewhere, for the tables of a config file.
import { resolve } from 'node:path';
import { DEFAULT_OBJECTIVE, type Objective } from '../../solver/problem/objective.js';
import type { Notify } from '../../solver/warnings.js';
import type { PublishedResults } from '../experiment/published.js';
import type { InstanceEntry } from '../experiment/recipe.js';
import type { Table } from '../experiment/table.js';
import { readInput } from '../system/files.js';
import { expandHome } from '../system/home.js';
import { getOrMake } from '../system/maps.js';
import { atPath, type ConfigDocument, type Path } from './document.js';
import { readPublishedFile } from './published-file.js';
import type { Overrides, ReadTable } from './table.js';

/** A file that a table asks for. It is read once all instances have their names. */
export interface PublishedRequest {
  readonly name: string;
  readonly file: string;
  readonly objective: Objective;
  readonly table: Table;
  readonly document: ConfigDocument;
  readonly path: Path;
}

export function publishedRequests(
  { context }: ReadTable,
  table: Table,
  folder: string,
  overrides: Overrides,
): PublishedRequest[] {
  const { document, pathOf } = context;
  const { published = {}, compareBy, objective: written = DEFAULT_OBJECTIVE } = context.table;
  // The files count what the config file says, whatever --objective makes of the runs.
  const objective = overrides.objective ? (compareBy ?? written) : table.compareBy;
  return Object.entries(published).map(([name, file]) => {
    const path = [...pathOf('published'), name];
    if (objective) return { name, file: resolve(folder, expandHome(file)), objective, table, document, path };
    throw document.fault(
      path,
      'the configurations have different objectives, so "compareBy" must say what these costs count',
    );
  });
}

export function readPublished(
  requests: readonly PublishedRequest[],
  instances: readonly InstanceEntry[],
  notify: Notify,
): PublishedResults[] {
  // Tables that inherit a file share it, so that one table's instances are not reported as unknown for another.
  const shared = new Map<string, PublishedRequest[]>();
  for (const request of requests) {
    getOrMake(shared, JSON.stringify([request.name, request.file, request.objective]), () => []).push(request);
  }
  return [...shared.values()].map((group) => {
    const [{ name, file, objective, document, path }] = group;
    const entries = group.flatMap(({ table }) => table.instances.map((i) => instances[i]));
    const content = atPath(document, path, () => readInput(file));
    const results = readPublishedFile(
      { file, content },
      entries.map((entry) => entry.name),
      notify,
    );
    const found = entries
      .filter((entry) => results.has(entry.name))
      .map((entry) => [entry.id, results.get(entry.name)]);
    return { name, tables: group.map(({ table }) => table.name), objective, byInstanceId: Object.fromEntries(found) };
  });
}
