// A folder's copy of each revision of a module: modules/REVISION/ has its files under source/, and their list.
import { appendFileSync, constants, copyFileSync, readFileSync, realpathSync, renameSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../../solver/problem/errors.js';
import { movedAlong } from '../folder/moves.js';
import { isFile, makeFolder, temporaryName, writeWhole } from '../system/files.js';
import { hashOfFile, isInside, type ModuleSources, type SourceFile } from './sources.js';

interface StoredSources extends ModuleSources {
  /** Where the folder of results lay, and when the files were last found to be as listed. */
  readonly folder: string;
  readonly checkedAt: number;
}

/** A file that only a search was seen to use. It is `written` if the module changes it itself. */
type LateFile = { readonly name: string } & (SourceFile | { readonly kind: 'written' });

/** A larger file is known by its hash alone. */
const MOST_BYTES = 64 * 2 ** 20;

export class ModuleCopy {
  /** The folder that stands in for the module's root. */
  readonly source: string;
  /** Where an earlier carseq kept the whole module, as one bundle. */
  readonly bundle: string;
  private readonly listPath: string;
  private readonly latePath: string;

  constructor(
    private readonly folder: string,
    revision: string,
  ) {
    const home = resolve(folder, 'modules', revision);
    this.source = join(home, 'source');
    this.bundle = `${home}.mjs`;
    this.listPath = join(home, 'module.json');
    this.latePath = join(home, 'found.jsonl');
  }

  /** Hidden files, such as .env, may hold secrets, and a folder of results is handed to others. */
  private keep(root: string, name: string, { kind, hash }: SourceFile): void {
    const [from, to] = [join(root, name), join(this.source, name)];
    const isLeftOut = basename(name).startsWith('.') || kind === 'package' || !isInside(root, from);
    if (isLeftOut || hashOfFile(to) === hash || statSync(from).size > MOST_BYTES) return;
    makeFolder(dirname(to));
    const temporary = temporaryName(to);
    copyFileSync(from, temporary, constants.COPYFILE_FICLONE);
    renameSync(temporary, to);
    if (hashOfFile(to) !== hash) {
      throw InputError.at(from, undefined, 'this changed just as the runs began; start them again');
    }
  }

  store(sources: ModuleSources): void {
    for (const [name, file] of Object.entries(sources.files)) this.keep(sources.root, name, file);
    // Node would look for it above the copy, and might find another project's.
    if (!isFile(join(this.source, 'package.json'))) writeWhole(join(this.source, 'package.json'), '{}\n');
    const stored: StoredSources = { ...sources, folder: realpathSync(this.folder), checkedAt: Date.now() };
    writeWhole(this.listPath, `${JSON.stringify(stored)}\n`, true);
  }

  /** With the root where it is now; without the project, that is the copy. Undefined if there is only a bundle. */
  sources(): StoredSources | undefined {
    if (!isFile(this.listPath)) return undefined;
    const stored = JSON.parse(readFileSync(this.listPath, 'utf8')) as StoredSources;
    const moved = movedAlong(stored.root, stored.folder, realpathSync(this.folder));
    const root = [moved, stored.root].find((one) => isFile(join(one, stored.entry))) ?? realpathSync(this.source);
    return { ...stored, root };
  }

  /** The file that a run would start from. */
  entry(): string {
    const sources = this.sources();
    return sources ? join(sources.root, sources.entry) : this.bundle;
  }

  /** The files that searches have used beyond those listed, and the names of those that they have written. */
  lateFiles(): { files: Record<string, SourceFile>; written: Set<string> } {
    const lines = isFile(this.latePath) ? readFileSync(this.latePath, 'utf8').split('\n') : [];
    const found = lines.filter((line) => /"kind":"\w+".*\}\s*$/.test(line)).map((line) => JSON.parse(line) as LateFile);
    const written = new Set(found.filter(({ kind }) => kind === 'written').map(({ name }) => name));
    // The first entry of a name is what the stored runs have used.
    const files = found.reverse().flatMap(({ name, ...file }) => (written.has(name) ? [] : [[name, file]]));
    return { files: Object.fromEntries(files) as Record<string, SourceFile>, written };
  }

  addLateFile(root: string, late: LateFile): void {
    if (late.kind !== 'written') this.keep(root, late.name, late);
    // The line end in front ends what a killed writer may have left.
    appendFileSync(this.latePath, `\n${JSON.stringify(late)}\n`);
  }
}
