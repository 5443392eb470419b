// Finds, reads and names the instances of a config file.
import { realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { InputError } from '../../solver/problem/errors.js';
import { stemOf } from '../../solver/problem/formats/parse.js';
import type { Instance } from '../../solver/problem/instance.js';
import { DEFAULT_OBJECTIVE, type Objective } from '../../solver/problem/objective.js';
import type { Notify } from '../../solver/warnings.js';
import type { InstanceEntry } from '../experiment/recipe.js';
import { readSet } from '../instances/cache.js';
import { isDaySet, SET_NAMES, setPart } from '../instances/catalogue.js';
import { findInstances } from '../instances/find.js';
import { instanceId } from '../instances/id.js';
import { readInstances, splitSelector, takenUnder } from '../instances/read.js';
import { cachedSeries } from '../instances/series-cache.js';
import { isFile } from '../system/files.js';
import { getOrMake } from '../system/maps.js';
import type { InstanceSource } from './schema.js';

interface Found {
  readonly instance: Instance;
  readonly id: string;
  readonly set?: string;
  /** Names to fall back on where another instance has the same one, from short to long. */
  readonly longerNames: readonly string[];
}

/** Instances that share a name get the shortest longer ones that tell them apart. */
function longerNamesFor(found: readonly Found[]): Map<Found, string> {
  const groups = new Map<string, Found[]>();
  for (const one of found) getOrMake(groups, one.instance.name, () => []).push(one);
  const names = new Map<Found, string>();
  const taken = new Set(groups.keys());
  for (const [name, group] of groups) {
    if (group.length === 1) continue;
    taken.delete(name);
    const levels = Math.max(...group.map(({ longerNames }) => longerNames.length));
    const choices = Array.from({ length: levels }, (_, level) =>
      group.map(({ longerNames }) => longerNames[level] ?? longerNames.at(-1) ?? name),
    );
    const chosen =
      choices.find((choice) => new Set(choice).size === group.length && !choice.some((one) => taken.has(one))) ??
      group.map((_, i) => `${name} (${i + 1})`);
    group.forEach((one, i) => names.set(one, chosen[i]));
    chosen.forEach((one) => taken.add(one));
  }
  return names;
}

/** Collects the instances of all tables, so that each is read once and has one name. */
export class InstanceCollector {
  private readonly found: Found[] = [];
  private readonly indices = new Map<string, number>();
  private readonly loaded = new Map<string, number[]>();

  private readonly notify: Notify;

  /** Warnings are said once, and `progress` as it comes. */
  constructor(
    private readonly progress: Notify,
    private readonly caches = true,
  ) {
    const said = new Set<string>();
    this.notify = (message, warning) => {
      if (!said.has(message)) progress(message, warning);
      said.add(message);
    };
  }

  /** Returns indices into `entries()`. A production day is taken whole under `roadef`, and else as its ratios. */
  add({ path, generate }: InstanceSource, folder: string, objective: Objective = DEFAULT_OBJECTIVE): number[] {
    const once = (key: string, load: () => number[]): number[] =>
      getOrMake(this.loaded, `${objective === 'roadef'} ${key}`, load);
    if (generate && path === undefined) {
      if (objective !== 'roadef') return this.addGenerated(generate);
      throw new InputError('generated instances have no colours, so the objective roadef cannot score them');
    }
    if (path === undefined || generate) throw new InputError('an entry is either a path or { generate: … }');
    // A file wins over a public name, but a whole set over a folder.
    const own = !SET_NAMES.includes(path) && isFile(splitSelector(resolve(folder, path)).file);
    const part = own ? undefined : setPart(path);
    if (part) {
      // A day that is reduced to its ratios has an id that no set lists.
      const set = isDaySet(part.set) ? part.set : undefined;
      return once(path, () =>
        readSet(part.set, part.names).map((instance) =>
          this.register(takenUnder(instance, objective, this.notify), 'set', [`${part.set}/${instance.name}`], set),
        ),
      );
    }
    if (path === '-') {
      return once(path, () =>
        readInstances(path, this.notify, objective).map((instance) => this.register(instance, path, [])),
      );
    }
    return findInstances(path, folder).flatMap((file) => once(file, () => this.addFile(file, folder, objective)));
  }

  /** A series for each combination of the listed values. */
  private addGenerated({ threshold: thresholds, ...given }: NonNullable<InstanceSource['generate']>): number[] {
    const series = given.cars.flatMap((cars) =>
      given.options.flatMap((options) =>
        given.configurations.flatMap((configurations) =>
          (thresholds ?? [undefined]).map((threshold) => ({ ...given, cars, options, configurations, threshold })),
        ),
      ),
    );
    // A name has the sizes anyway.
    const namesThreshold = (thresholds?.length ?? 1) > 1;
    return series.flatMap((options) =>
      getOrMake(this.loaded, JSON.stringify([options, namesThreshold]), () =>
        cachedSeries(options, this.progress, this.caches).map((instance) => {
          const name = namesThreshold ? instance.name.replace('_s', `_t${options.threshold}_s`) : instance.name;
          return this.register({ ...instance, name }, 'generated', [], 'generated');
        }),
      ),
    );
  }

  private addFile(selected: string, folder: string, objective: Objective): number[] {
    const { file } = splitSelector(selected);
    const nearby = relative('.', selected);
    const instances = readInstances(
      isAbsolute(nearby) || /^(\.\.|~|-?$)/.test(nearby) ? selected : nearby,
      this.notify,
      objective,
    );
    const parts = relative(folder, file).split(sep);
    const last = parts.pop() as string;
    const folders = [...parts.keys(), parts.length].map((depth) => parts.slice(parts.length - depth));
    return instances.map((instance) => {
      const ends = instance.name === stemOf(last) ? [[instance.name], [last]] : [[stemOf(last), instance.name]];
      const longerNames = ends.flatMap((end) => folders.map((above) => [...above, ...end].join('/')));
      return this.register(instance, realpathSync(file), longerNames, basename(dirname(file)));
    });
  }

  private register(instance: Instance, origin: string, longerNames: readonly string[], set?: string): number {
    const id = instanceId(instance);
    const key = JSON.stringify([origin, instance.name, id]);
    return getOrMake(this.indices, key, () => this.found.push({ instance, id, longerNames, set }) - 1);
  }

  contents(): Map<string, Instance> {
    return new Map(this.found.map(({ id, instance }) => [id, instance]));
  }

  /** A day keeps its name where one table takes it whole and another does not. */
  entries(): InstanceEntry[] {
    const names = new Map(
      [true, false].flatMap((whole) => [
        ...longerNamesFor(this.found.filter(({ instance }) => !!instance.day === whole)),
      ]),
    );
    return this.found.map((one) => ({
      id: one.id,
      name: names.get(one) ?? one.instance.name,
      cars: one.instance.cars,
      set: one.set,
      ...(one.instance.day && { whole: true }),
    }));
  }
}
