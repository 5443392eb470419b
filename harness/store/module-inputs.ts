// Which stored runs of modules still count: when a sweep resumes, and when folders are merged.
import { InputError } from '../../solver/problem/errors.js';
import { moduleRevisions, type Experiment, type Materials } from '../experiment/experiment.js';
import { ModuleCopy, storedRevisions } from '../modules/copy.js';
import { InputLog } from '../modules/input-log.js';
import { displayName, firstChanged, keyOf, sourceInputs } from '../modules/inputs.js';
import { isFile } from '../system/files.js';

/** The names of the files that the folder's copy of a revision holds, from the module's root. */
export function copiedFiles(folder: string, revision: string): string[] {
  const log = new InputLog(folder, revision);
  const sources = sourceInputs(log.copy.sources()?.files);
  const copied = [...sources, ...log.inputs(log.ids())].filter((file) => isFile(log.copy.pathOf(file)));
  return [...new Set(copied.map(({ name }) => name))].sort();
}

/** Says what of the user's is published with the folder. */
export function describeCopies(folder: string, experiment: Experiment): string[] {
  const names = new Set(moduleRevisions(experiment).flatMap((revision) => copiedFiles(folder, revision)));
  if (names.size === 0) return [];
  return [
    `For replays, the results folder holds copies of ${[...names].join(', ')}. Of other files it has only hashes.`,
  ];
}

/** Comes before modules/ is copied to another folder, since the root in module.json is relative to its folder. */
export function pointToProjects(from: string, to: string): void {
  for (const revision of storedRevisions(from)) {
    const [sources, copy] = [new ModuleCopy(from, revision).sources(), new ModuleCopy(to, revision)];
    if (sources && !isFile(copy.listPath)) copy.list(sources);
  }
}

/** Checks the inputs of the stored runs against the disk, and writes nothing. */
export function recheckInputs(
  folder: string,
  modules: Materials['modules'],
): { logs: Map<string, InputLog>; changed: string[] } {
  const logs = new Map<string, InputLog>();
  const changed = [...modules].flatMap(([revision, { root }]) => {
    const log = new InputLog(folder, revision);
    logs.set(revision, log);
    return log.recheck(root).map(displayName);
  });
  return { logs, changed: [...new Set(changed)] };
}

/** By revision, the input sets whose runs count once the folders are merged. Refuses `wanted` revisions whose runs disagree. */
export function mergedInputSets(
  sources: readonly string[],
  target: string,
  wanted: readonly string[],
): Map<string, Set<string>> {
  const folders = [...sources, target].map((folder) => ({ folder, revisions: storedRevisions(folder) }));
  const merged = new Map<string, Set<string>>();
  for (const revision of new Set(folders.flatMap(({ revisions }) => revisions))) {
    const logs = folders
      .filter(({ revisions }) => revisions.includes(revision))
      .map(({ folder }) => ({ folder, log: new InputLog(folder, revision) }));
    const counting = new Set<string>();
    const agreed = new Map<string, { found: string; folder: string }>();
    const isOutput = (name: string): boolean => logs.some(({ log }) => log.isOutput(name));
    for (const { folder, log } of logs) {
      // The target may hold runs from an earlier merge that their shard has repeated since.
      const isWithdrawn = (id: string): boolean =>
        folder === target && logs.some((other) => other.log.outdated.has(id));
      const ids = log.ids().filter((id) => log.holds(id) && !isWithdrawn(id));
      const inputs = log.inputs(ids);
      for (const input of wanted.includes(revision) ? inputs : []) {
        const earlier = agreed.get(keyOf(input));
        const changed = firstChanged([input], () => earlier?.found, isOutput);
        if (changed === undefined) continue;
        throw new InputError(
          `${displayName(changed)} was not the same for the runs of ${earlier?.folder} and those of ${folder}, so they cannot be merged; resume the outdated one, which repeats the runs that read it`,
        );
      }
      for (const input of inputs) agreed.set(keyOf(input), { found: input.found, folder });
      for (const id of ids) counting.add(id);
    }
    merged.set(revision, counting);
  }
  return merged;
}

/** Comes after the files of the sources are copied. */
export function keepOnlyInputSets(folder: string, counting: ReadonlyMap<string, ReadonlySet<string>>): void {
  for (const [revision, ids] of counting) {
    const log = new InputLog(folder, revision);
    log.outdated = new Set(log.ids().filter((id) => !ids.has(id)));
    log.save();
  }
}
