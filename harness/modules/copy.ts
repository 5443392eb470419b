// A results folder's copy of one revision of a module. modules/REVISION/ has its source under source/, the scripts that
// runs imported under files/, and in module.json a hash of every file. People publish it, so it holds nothing else.
import { readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, extname, join, relative, resolve } from 'node:path';
import { InputError } from '../../solver/problem/errors.js';
import { keepPrivately, privateCopy } from '../folder/private.js';
import { isFile, isFolder, writeWhole } from '../system/files.js';
import { resolveStored, storedPath, withoutHome } from '../system/home.js';
import { pathOfInput, sourceInputs, type Input } from './inputs.js';
import { hashOfFile, isInside, MODULE_PREFIX, nameFrom, realHome, SCRIPT, type ModuleSources } from './sources.js';

/** A larger file is known by its hash alone. */
const MOST_BYTES = 64 * 2 ** 20;

export function storedRevisions(folder: string): string[] {
  const modules = join(folder, 'modules');
  const names = isFolder(modules) ? readdirSync(modules).sort() : [];
  return names.filter((name) => name.startsWith(MODULE_PREFIX) && isFolder(join(modules, name)));
}

/** The home folder holds far more than a project, so of its subfolders only scripts count as part of one. */
function belongsTo(project: string, path: string): boolean {
  const home = realHome();
  if (!isInside(project, home) || !isInside(home, path)) return true;
  return project === home && (dirname(path) === home || SCRIPT.test(path));
}

/** Whether a results folder may hold a copy of this source file. */
export function mayPublish({ root, homes }: ModuleSources, path: string, text: string): boolean {
  const projects = homes.map((name) => resolveStored(root, name)).filter((project) => isInside(project, path));
  const isHidden = projects.some((project) => /(^|\/)\./.test(nameFrom(project, path)));
  return !isHidden && projects.some((project) => belongsTo(project, path)) && withoutHome(text) === text;
}

/** Returns false if the file no longer has this hash. */
function keep(sources: ModuleSources, { name, found }: Input, to: string, isCode: boolean): boolean {
  const from = pathOfInput(sources.root, name);
  if (hashOfFile(to) === found || (isFile(from) && statSync(from).size > MOST_BYTES)) return true;
  const content = isFile(from) && readFileSync(from);
  if (!content || hashOfFile(from) !== found) return false;
  const isPublic = [from, realpathSync(from)].every((path) => mayPublish(sources, path, content.toString()));
  if (isPublic) writeWhole(to, content);
  else if (isCode) {
    try {
      keepPrivately(found, content);
    } catch {
      // Without a cache, an edit to this file stops the sweep.
    }
  }
  return true;
}

export class ModuleCopy {
  readonly home: string;
  readonly listPath: string;

  constructor(
    private readonly folder: string,
    revision: string,
  ) {
    this.home = resolve(folder, 'modules', revision);
    this.listPath = join(this.home, 'module.json');
  }

  /** Where the copy has a file, if it has it. The ending stays, since it decides how a file is hashed. */
  pathOf({ access, name, found }: Input): string {
    const inSource = access !== 'import' && !/^(\.\.|~)\//.test(name);
    return inSource ? join(this.home, 'source', name) : join(this.home, 'files', basename(found + extname(name)));
  }

  store(sources: ModuleSources): void {
    for (const file of sourceInputs(sources.files).filter(({ kind }) => kind === 'code' || kind === 'listed')) {
      if (!keep(sources, file, this.pathOf(file), file.kind === 'code')) {
        const path = resolveStored(sources.root, file.name);
        throw InputError.at(path, undefined, 'this changed just as the runs began; start them again');
      }
    }
    this.list(sources);
  }

  list(sources: ModuleSources): void {
    const root = storedPath(realpathSync(this.folder), sources.root);
    writeWhole(this.listPath, `${JSON.stringify({ ...sources, root })}\n`, true);
  }

  keepImported(inputs: readonly Input[]): void {
    for (const input of inputs.filter(({ access, name }) => access === 'import' && SCRIPT.test(name))) {
      keep(this.sources() as ModuleSources, input, this.pathOf(input), false);
    }
  }

  /** The sources at each place where the project may be: as stored, in the working folder, or around the results. */
  private inProjects(): ModuleSources[] {
    if (!isFile(this.listPath)) return [];
    const stored = JSON.parse(readFileSync(this.listPath, 'utf8')) as ModuleSources;
    const folder = realpathSync(this.folder);
    const root = resolveStored(folder, stored.root);
    const ways = ['', ...stored.homes].map((home) => relative(resolveStored(root, home), root));
    const roots = [
      root,
      ...[process.cwd(), dirname(folder)].flatMap((start) => ways.map((way) => resolve(start, way))),
    ];
    return [...new Set(roots)].map((one) => ({ ...stored, root: isFolder(one) ? realpathSync(one) : one }));
  }

  /** With the root where the project is now. Undefined if the folder has no copy. */
  sources(): ModuleSources | undefined {
    const all = this.inProjects();
    return (
      all.find(({ root, entry }) => isFile(resolveStored(root, entry))) ??
      all.find(({ root, files }) => Object.keys(files).some((name) => isFile(resolveStored(root, name)))) ??
      all[0]
    );
  }

  /** The file that a run would start from. */
  entry(): string {
    const sources = this.sources();
    const path = sources && resolveStored(sources.root, sources.entry);
    return path && isFile(path) ? path : join(this.home, 'source', sources?.entry ?? '');
  }

  /** Where a file with this hash may be: in the copy, in the project, or in the user's cache. */
  placesOf(file: Input): string[] {
    return [
      this.pathOf(file),
      this.pathOf({ ...file, access: 'import' }),
      ...this.inProjects().map(({ root }) => pathOfInput(root, file.name.replace(/^cwd:/, ''))),
      privateCopy(file.found) ?? [],
    ].flat();
  }
}
