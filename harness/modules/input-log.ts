// The inputs of the stored runs of one revision. Many runs have the same, so a record holds only the id of an input set.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isFile, isFolder, writeWhole } from '../system/files.js';
import { sha256 } from '../system/hash.js';
import { getOrMake } from '../system/maps.js';
import { concealedFinding } from './concealed.js';
import { ModuleCopy } from './copy.js';
import { firstChanged, keyOf, Observer, pathOfInput, type Input } from './inputs.js';
import { LineLog } from './line-log.js';
import { Outputs } from './outputs.js';

/** A process only ever gains inputs, so each set lists what it adds to an earlier one. */
export interface InputSet {
  readonly id: string;
  readonly extends?: string;
  readonly inputs: readonly Input[];
}

export const NO_INPUTS = 'none';
/** The set of a record that names none. It is empty unless the log has it. */
export const UNNAMED_SET = 'unnamed';

export class InputLog {
  readonly copy: ModuleCopy;
  readonly observer = new Observer();
  /** The sets that did not hold when a sweep last began in the folder. Their runs do not count. */
  outdated: ReadonlySet<string>;
  /** Replays have shown that the runs which ended by this time are stale. */
  readonly staleUntil: number;
  private readonly log: LineLog<InputSet>;
  private readonly sets = new Map<string, InputSet>();
  /** The inputs of all other sets, by `keyOf`. */
  private readonly current = new Map<string, Input>();
  private outputs?: Outputs;

  constructor(folder: string, revision: string) {
    this.copy = new ModuleCopy(folder, revision);
    this.log = new LineLog(this.copy.home, 'inputs');
    this.outdated = new Set(this.storedOutdated());
    this.staleUntil = this.storedStaleUntil();
    for (const id of [NO_INPUTS, UNNAMED_SET]) this.take({ id, inputs: [] });
    this.refresh();
  }

  private get outdatedPath(): string {
    return join(this.copy.home, 'outdated.json');
  }

  private storedOutdated(): string[] {
    return isFile(this.outdatedPath) ? (JSON.parse(readFileSync(this.outdatedPath, 'utf8')) as string[]) : [];
  }

  /** The time is the name of an empty file, so that merging two folders keeps the later one. */
  private storedStaleUntil(): number {
    const names = isFolder(this.copy.home) ? readdirSync(this.copy.home) : [];
    return Math.max(0, ...names.map((name) => Number(/^stale-until-(\d+)$/.exec(name)?.[1] ?? 0)));
  }

  markStale(until: number): void {
    writeWhole(join(this.copy.home, `stale-until-${until}`), '', true);
  }

  /** Whether the folder counts the same runs as outdated. */
  get isSaved(): boolean {
    return (
      this.storedOutdated().join() === [...this.outdated].sort().join() && this.storedStaleUntil() === this.staleUntil
    );
  }

  save(): void {
    if (!this.isSaved) writeWhole(this.outdatedPath, `${JSON.stringify([...this.outdated].sort())}\n`, true);
  }

  private take(set: InputSet): void {
    this.sets.set(set.id, set);
    if (!this.outdated.has(set.id)) for (const input of set.inputs) this.current.set(keyOf(input), input);
  }

  private refresh(): void {
    for (const set of this.log.readNew()) {
      this.take({ ...set, inputs: set.inputs.map((input) => ({ ...input, found: concealedFinding(input.found) })) });
    }
  }

  readonly isOutput = (name: string): boolean =>
    (this.outputs ??= new Outputs(this.copy, this.copy.sources()?.root ?? this.copy.home)).has(name);

  /** Whether a run with this set counts. Undefined for a set that is not in the folder. */
  holds(id = UNNAMED_SET): boolean | undefined {
    if (!this.sets.has(id)) this.refresh();
    return this.sets.has(id) ? !this.outdated.has(id) : undefined;
  }

  ids(): string[] {
    return [...this.sets.keys()];
  }

  /** The inputs of the runs that count, or of some of their sets. */
  inputs(ids?: readonly string[]): Input[] {
    return ids ? ids.flatMap((id) => this.sets.get(id)?.inputs ?? []) : [...this.current.values()];
  }

  /** Checks every set against the disk, also outdated ones, since an edit may be undone. Returns what has newly changed. */
  recheck(root: string): string[] {
    const outputs = new Outputs(this.copy, root);
    const onDisk = ({ access, name }: Input): string => this.observer.observe(access, pathOfInput(root, name));
    const [outdated, changed] = [new Set<string>(), new Set<string>()];
    const extensions = new Map<string | undefined, string[]>();
    for (const { id, extends: base, inputs } of this.sets.values()) {
      getOrMake(extensions, base, () => []).push(id);
      const name = firstChanged(inputs, onDisk, outputs.has);
      if (name !== undefined || (base !== undefined && !this.sets.has(base))) outdated.add(id);
      if (name !== undefined && !this.outdated.has(id)) changed.add(name);
    }
    for (const id of outdated) for (const extension of extensions.get(id) ?? []) outdated.add(extension);
    this.outdated = outdated;
    this.current.clear();
    for (const set of this.sets.values()) this.take(set);
    return [...changed];
  }

  /** Stores the set that adds `inputs` to `base`, unless runs that count have found one of them otherwise. */
  extend(base: string, inputs: readonly Input[]): { id: string } | { changed: string } {
    if (inputs.length === 0) return { id: base };
    const id = sha256(JSON.stringify([base, inputs])).slice(0, 12);
    this.refresh();
    const changed = firstChanged(inputs, (input) => this.current.get(keyOf(input))?.found, this.isOutput);
    // An outdated set comes back only if an edit is undone during the sweep.
    if (changed !== undefined || this.outdated.has(id)) return { changed: changed ?? inputs[0].name };
    if (!this.sets.has(id)) {
      const set = { id, extends: base, inputs };
      this.copy.keepImported(inputs);
      this.log.append(set);
      this.take(set);
    }
    return { id };
  }
}
