// Collects the inputs of a module in its process, and notices edits to them and to its sources. A module may cache what
// it has read, so the inputs of a run include those of all earlier runs in the same process.
import { resolve, sep } from 'node:path';
import { resolveStored, storedPath } from '../system/home.js';
import { packageFile } from '../system/package.js';
import { locate, originalOf, type ModuleLayout } from './checkout.js';
import { concealedName } from './concealed.js';
import type { ModuleCopy } from './copy.js';
import type { FileListener, GivenPath } from './file-access.js';
import {
  firstChanged,
  FROM_CWD,
  keyOf,
  nameOfInput,
  Observer,
  pathOfInput,
  type Access,
  type Input,
} from './inputs.js';
import { Outputs, PathSet } from './outputs.js';
import { isInPackage, isInside, SCRIPT, stampOf } from './sources.js';

interface Tracked extends Input {
  readonly path: string;
}

/** With more files than this, a short run checks only those that it used itself, and all are checked once a second. */
const CHECKED_EVERY_RUN = 50;
const CHECK_ALL_MS = 1000;
/** A module may write a new file in every run. Forgetting one only costs announcing it again. */
const MOST_OUTPUTS = 10_000;

/** Whether a file can be no input: it is the system's or carseq's, or a package's code, which its version covers. */
function isCoveredElsewhere(path: string): boolean {
  if (/^\/(proc|sys)\/|^\/dev\/(?!shm\/)/.test(path)) return true;
  return (
    path === packageFile('package.json') ||
    isInside(packageFile('dist'), path) ||
    (isInPackage(path) && SCRIPT.test(path))
  );
}

export class InputTracker implements FileListener {
  private readonly observer = new Observer();
  private readonly outputs?: Outputs;
  private readonly listed = new Set<string>();
  private readonly written = new PathSet();
  private readonly cwd = process.cwd();
  /** The files of the revision: its code where that is loaded from the originals, and all others. */
  private readonly code: Tracked[] = [];
  private readonly otherSources: Tracked[] = [];
  private readonly sourcePaths = new Set<string>();
  private readonly inputs = new Map<string, Tracked>();
  /** Since the last call of `finishRun`: the new inputs, and the known ones with all that was found when they were used. */
  private added: Tracked[] = [];
  private readonly used = new Map<Tracked, Set<string>>();
  private readonly readInSearch = new Set<string>();
  /** The stamps of files just before a child started. One that has another when it is read is the child's output. */
  private readonly beforeChild = new Map<string, string>();
  private checkedAllAt = -Infinity;

  /** A run that is not stored gets no `copy`, and so announces no outputs. */
  constructor(
    private readonly layout: ModuleLayout,
    copy?: ModuleCopy,
  ) {
    const { root, files, checkout } = layout;
    this.outputs = copy && new Outputs(copy, root);
    for (const [name, { kind, hash }] of Object.entries(files)) {
      const file = { access: 'read', name, found: hash, path: resolveStored(root, name) } as const;
      // The revision covers only a part of a scope, so a module that reads it has it as an input.
      if (kind !== 'scope') this.sourcePaths.add(file.path);
      if (kind === 'code' || kind === 'scope') {
        if (!checkout) this.code.push(file);
      } else if (checkout?.hasProject !== false) this.otherSources.push(file);
    }
  }

  private nameOf({ path, isRelative }: GivenPath): string {
    const original = originalOf(this.layout, path);
    if (isRelative && process.cwd() === this.cwd) return FROM_CWD + storedPath(this.cwd, original);
    return nameOfInput(this.layout.root, original);
  }

  locate(path: string): string {
    return locate(this.layout, path);
  }

  beforeAccess(access: Access, file: GivenPath, foundEarlier?: string): void {
    const { path } = file;
    if (this.sourcePaths.has(originalOf(this.layout, path)) || this.written.covers(path) || isCoveredElsewhere(path)) {
      return;
    }
    const stamp = this.beforeChild.get(path);
    if (stamp !== undefined && access !== 'list' && stamp !== stampOf(path)) return this.beforeWrite(file);
    if (access === 'read' || access === 'import') this.readInSearch.add(path);
    if (access === 'list') this.listed.add(this.nameOf(file));
    const name = access === 'import' ? this.nameOf(file) : concealedName(this.nameOf(file), this.listed);
    const input = { access, name, found: foundEarlier ?? this.observer.observe(access, path), path };
    const known = this.inputs.get(keyOf(input));
    if (!known) {
      this.inputs.set(keyOf(input), input);
      this.added.push(input);
    }
    this.used.set(known ?? input, (this.used.get(known ?? input) ?? new Set<string>()).add(input.found));
  }

  beforeWrite(file: GivenPath, whole = false): void {
    const { path } = file;
    if (this.written.has(path + sep) || (!whole && this.written.covers(path)) || isCoveredElsewhere(path)) return;
    this.written.add(whole ? path + sep : path);
    this.observer.forget(path);
    this.outputs?.announce(this.nameOf(file) + (whole ? '/' : ''));
  }

  beforeStart(words: readonly string[]): void {
    const known = [...this.inputs.values()].map(({ path }) => path);
    for (const path of [...known, ...words.filter(Boolean).map((word) => resolve(word))]) {
      if (!this.readInSearch.has(path) && !this.beforeChild.has(path)) this.beforeChild.set(path, stampOf(path));
    }
  }

  beginSearch(): void {
    this.readInSearch.clear();
    this.beforeChild.clear();
  }

  private readonly onDisk = ({ access, path }: Tracked): string => this.observer.observe(access, path);

  private readonly isOutput = (name: string): boolean =>
    this.written.covers(pathOfInput(this.layout.root, name, this.cwd)) || this.outputs?.has(name) === true;

  /** Whether the code that is loaded from the originals was edited, so that the checkout has to stand in for it. */
  get isCodeEdited(): boolean {
    return firstChanged(this.code, this.onDisk, () => false) !== undefined;
  }

  /** The name of an edited file for which nothing can stand in. */
  firstEdited(): string | undefined {
    const checksAll = performance.now() - this.checkedAllAt > CHECK_ALL_MS;
    if (checksAll) this.checkedAllAt = performance.now();
    const atUse = [...this.used].flatMap(([input, found]) => [...found].map((then) => ({ ...input, then })));
    const sources = this.otherSources.filter(({ name }) => checksAll || this.layout.files[name].kind !== 'package');
    const inputs = checksAll || this.inputs.size <= CHECKED_EVERY_RUN ? this.inputs.values() : this.used.keys();
    return (
      firstChanged(sources, this.onDisk, () => false) ??
      firstChanged(atUse, ({ then }) => then, this.isOutput) ??
      firstChanged(inputs, this.onDisk, this.isOutput)
    );
  }

  /** Returns the inputs that the run has added. */
  finishRun(): Input[] {
    const isWritten = ({ path }: Tracked): boolean => this.written.covers(path);
    const added = this.added.filter((input) => !isWritten(input));
    for (const input of [...this.used.keys()].filter(isWritten)) {
      this.inputs.delete(keyOf(input));
      this.observer.forget(input.path);
    }
    this.added = [];
    this.used.clear();
    if (this.written.size > MOST_OUTPUTS) this.written.clear();
    return added.map(({ access, name, found }) => ({ access, name, found }));
  }
}
