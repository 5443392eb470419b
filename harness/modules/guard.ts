// Sees to it that every run of a revision uses the same files, whatever is edited during a sweep.
import { realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isFile } from '../system/files.js';
import type { ModuleCopy } from './copy.js';
import { takeUsedFiles, watchFileUse } from './file-use.js';
import type { LoadPlan } from './resolver.js';
import { hashOfFile, isInside, nameFrom, stampOf, type ModuleSources } from './sources.js';

/** One thread's view of one revision. */
export class SourceGuard {
  /** From the user's own files if they are as they were, and else from the folder's copy. */
  readonly plan: LoadPlan;
  /** The path of a changed file that a copy cannot stand in for. */
  readonly changedData?: string;
  /** By path, how each file that the runs may use was when it was checked. */
  private readonly stamps = new Map<string, string>();
  private readonly known: Set<string>;
  private readonly written: Set<string>;
  private readonly homes: string[];

  constructor(
    private readonly copy: ModuleCopy,
    private readonly sources: ModuleSources & { readonly checkedAt: number },
  ) {
    const { root } = sources;
    const lateFiles = copy.lateFiles();
    const files = Object.entries({ ...lateFiles.files, ...sources.files })
      .filter(([name, { kind }]) => kind !== 'data' || !lateFiles.written.has(name))
      .map(([name, file]) => ({ ...file, path: join(root, name), stamp: stampOf(join(root, name)) }));
    const changed = files.filter(({ path, hash }) => hashOfFile(path) !== hash);
    this.changedData = changed.find(({ kind }) => kind !== 'code')?.path;
    this.plan = { root, files: sources.files, copy: changed.length > 0 ? realpathSync(copy.source) : undefined };
    for (const { path, kind, stamp } of files) if (!this.plan.copy || kind !== 'code') this.stamps.set(path, stamp);
    this.known = new Set(files.map(({ path }) => path));
    this.written = lateFiles.written;
    this.homes = sources.homes.map((home) => join(root, home));
  }

  /** Comes before the module loads. A file that the module writes itself, such as a log, is none of its sources. */
  watch(): void {
    watchFileUse((path) => {
      const name = nameFrom(this.sources.root, path);
      if (this.written.has(name) || !this.homes.some((home) => isInside(home, path)) || !isFile(path)) return;
      const { kind = 'data' } = this.sources.files[name] ?? {};
      if (kind !== 'data' || isInside(dirname(this.copy.source), path)) return;
      this.written.add(name);
      this.stamps.delete(path);
      this.copy.addLateFile(this.sources.root, { name, kind: 'written' });
    });
  }

  /** Notes the files that the last search was the first to use. */
  noteUsedFiles(): void {
    const { root, checkedAt } = this.sources;
    const isKnown = (path: string): boolean => this.known.has(path) || this.written.has(nameFrom(root, path));
    for (const [path, kind] of takeUsedFiles(this.homes, checkedAt, isKnown)) {
      this.known.add(path);
      this.stamps.set(path, stampOf(path));
      this.copy.addLateFile(root, { name: nameFrom(root, path), kind, hash: hashOfFile(path) });
    }
  }

  /** Whether a file was written since it was checked, even if it is the same again. */
  get isStale(): boolean {
    return [...this.stamps].some(([path, stamp]) => stampOf(path) !== stamp);
  }
}
