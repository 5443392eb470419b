// Up to format 4, modules/ held copies of whatever a module had read, the names in listed folders, and the home path.
import { readdirSync, readFileSync, realpathSync, renameSync, rmdirSync, rmSync } from 'node:fs';
import { basename, join, relative, resolve } from 'node:path';
import { keepPrivately } from '../folder/private.js';
import { mayPublish, ModuleCopy, storedRevisions } from '../modules/copy.js';
import { UNNAMED_SET, type InputSet } from '../modules/input-log.js';
import { concealed, concealedFinding, concealedName } from '../modules/concealed.js';
import { displayName, FROM_CWD, nameOfInput, pathOfInput, type Input } from '../modules/inputs.js';
import { parseLines } from '../modules/line-log.js';
import { scopeSettings } from '../modules/project.js';
import { hashOfFile, nameFrom, notAboveHome, SCRIPT, type ModuleSources, type SourceFile } from '../modules/sources.js';
import { isFile, isFolder, writeWhole } from '../system/files.js';
import { resolveStored, storedPath, withoutHome } from '../system/home.js';

interface OldSources extends ModuleSources {
  /** Where the results lay. A migrated module.json has none. */
  readonly folder?: string;
  /** The scripts that a computed import may mean. */
  readonly candidates?: Record<string, unknown>;
}

/** Before format 4: a file that a module read while loading or, as found.jsonl lists them, in a search. */
interface OldInput {
  readonly name: string;
  readonly kind: string;
  readonly hash: string;
}

/** The names in the logs start at the root in module.json, so all files are first written with this ending. */
const PENDING = '.migrated';

const linesOf = <Line>(path: string): Line[] => (isFile(path) ? parseLines(readFileSync(path, 'utf8')) : []);
const allUnder = (folder: string): string[] =>
  isFolder(folder) ? readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => join(folder, name)) : [];

/** module.json is the last to be written and to be renamed, so its pending file says that the others are whole. */
function commit({ home, listPath }: ModuleCopy): void {
  if (!isFile(listPath + PENDING)) return;
  const logs = readdirSync(home).filter((name) => name.endsWith(`.jsonl${PENDING}`));
  for (const name of logs) renameSync(join(home, name), join(home, name.slice(0, -PENDING.length)));
  rmSync(join(home, 'found.jsonl'), { force: true });
  renameSync(listPath + PENDING, listPath);
}

/** By file, the lines of the logs of inputs or outputs. */
function logsOf<Line>({ home }: ModuleCopy, prefix: string, older: Line[]): [string, Line[]][] {
  const names = readdirSync(home).filter((name) => name.startsWith(prefix) && name.endsWith('.jsonl'));
  const logs = names.map((name): [string, Line[]] => [name, linesOf(join(home, name))]);
  return older.length > 0 ? [...logs, [`${prefix}-${UNNAMED_SET}.jsonl`, older]] : logs;
}

function migratedFile(copy: ModuleCopy, old: OldSources, name: string, rename: (name: string) => string): SourceFile {
  const { kind, hash, format, usesRequire, settings, imports = {} } = old.files[name];
  const path = copy.pathOf({ access: 'read', name, found: hash });
  const isImported = Object.values(old.files).some((file) => Object.values(file.imports ?? {}).includes(name));
  if (kind === 'code' && basename(name) === 'package.json' && !isImported && isFile(path)) {
    return { kind: 'scope', hash, settings: scopeSettings(path) };
  }
  const renamed = Object.entries(imports).map(([specifier, file]) => [withoutHome(specifier), rename(file)]);
  return {
    format,
    usesRequire,
    kind,
    hash,
    settings,
    imports: renamed.length > 0 ? Object.fromEntries(renamed) : undefined,
  };
}

/** Rewrites module.json and the logs. Returns the sources and all inputs. */
function rewrite(folder: string, copy: ModuleCopy): { sources: ModuleSources; inputs: Input[] } {
  const old = JSON.parse(readFileSync(copy.listPath, 'utf8')) as OldSources;
  const oldRoot = resolveStored(folder, old.root);
  const root = old.folder ? notAboveHome(oldRoot, resolve(oldRoot, old.entry)) : oldRoot;
  const renameSource = (name: string): string => (old.folder ? storedPath(root, resolve(oldRoot, name)) : name);
  const rename = (name: string): string => {
    if (name.startsWith(FROM_CWD) || !old.folder) {
      const belowHome = /~(\/.*)?$/.exec(withoutHome(`/${displayName(name)}`))?.[0];
      return belowHome && !name.includes('~') ? belowHome : name;
    }
    return nameOfInput(root, resolve(oldRoot, name)) + (name.endsWith('/') ? '/' : '');
  };

  const all = Object.entries(old.files).map(([name, file]): OldInput => ({ ...file, name }));
  const found = [...all.filter(({ kind }) => kind === 'data'), ...linesOf<OldInput>(join(copy.home, 'found.jsonl'))];
  const written = found.filter(({ kind }) => kind === 'written').map(({ name }) => name);
  // The first entry of a name is what the stored runs used.
  const read = found
    .filter(({ name }, at) => !written.includes(name) && found.findIndex((one) => one.name === name) === at)
    .map(({ name, kind, hash }): Input => ({ access: kind === 'code' ? 'import' : 'read', name, found: hash }));
  const logs = logsOf<InputSet>(copy, 'inputs', read.length > 0 ? [{ id: UNNAMED_SET, inputs: read }] : []);
  const oldInputs = logs.flatMap(([, sets]) => sets.flatMap(({ inputs }) => inputs));
  const listed = new Set(oldInputs.filter(({ access }) => access === 'list').map(({ name }) => rename(name)));
  const migratedInput = (input: Input): Input => {
    const access = input.access === 'read' && old.candidates?.[input.name] ? 'import' : input.access;
    const plain = rename(input.name);
    const name = access === 'import' ? plain : concealedName(plain, listed);
    // Without the project, a replay needs the names of the files that it takes from the cache.
    if (name !== plain) for (const part of plain.split('/')) keepPrivately(concealed(part), part);
    return { access, name, found: concealedFinding(input.found) };
  };

  const write = (name: string, lines: readonly unknown[]): void =>
    writeWhole(join(copy.home, name + PENDING), lines.map((line) => `${JSON.stringify(line)}\n`).join(''), true);
  for (const [name, sets] of logs) {
    write(
      name,
      sets.map((set) => ({ ...set, inputs: set.inputs.map(migratedInput) })),
    );
  }
  for (const [name, outputs] of logsOf(copy, 'outputs', written)) write(name, outputs.map(rename));
  const files = all
    .filter(({ kind }) => kind !== 'data')
    .map(({ name }) => [renameSource(name), migratedFile(copy, old, name, renameSource)]);
  const sources = {
    root,
    entry: renameSource(old.entry),
    files: Object.fromEntries(files),
    homes: old.homes.map(renameSource),
  };
  const movedRoot = resolve(folder, relative(old.folder ?? folder, oldRoot));
  const wasMovedAlone = isFile(resolve(oldRoot, old.entry)) && !isFile(resolve(movedRoot, old.entry));
  write('module.json', [
    { ...sources, root: old.folder ? storedPath(wasMovedAlone ? folder : old.folder, root) : old.root },
  ]);
  commit(copy);
  return { sources, inputs: oldInputs.map(migratedInput) };
}

function moveToCache(path: string): void {
  keepPrivately(hashOfFile(path), readFileSync(path));
  rmSync(path);
}

function migrateRevision(folder: string, copy: ModuleCopy): string[] {
  for (const path of allUnder(copy.home).filter((one) => /\.carseq-\w+\.tmp$/.test(one))) rmSync(path);
  const mismatch = join(copy.home, 'replay-mismatch.json');
  if (isFile(mismatch)) writeWhole(mismatch, withoutHome(readFileSync(mismatch, 'utf8')));
  commit(copy);
  const { sources, inputs = [] } = isFile(copy.listPath) ? rewrite(folder, copy) : {};
  const files = Object.entries(sources?.files ?? {})
    .filter(([, { kind }]) => kind === 'code' || kind === 'listed')
    .map(([name, { hash }]): Input => ({ access: 'read', name, found: hash }));
  const scripts = inputs.filter(({ access, name }) => access === 'import' && SCRIPT.test(name));
  const [source, kept] = ['source', 'files'].map((part) => join(copy.home, part));
  const moved: string[] = [];
  for (const path of [source, kept].flatMap(allUnder).filter(isFile)) {
    const [hash, content] = [hashOfFile(path), readFileSync(path)];
    const places = [...files, ...scripts]
      .filter(
        ({ name, found }) => found === hash && sources && mayPublish(sources, pathOfInput(sources.root, name), content),
      )
      .map((file) => copy.pathOf(file));
    for (const place of places.filter((one) => !isFile(one))) writeWhole(place, content, true);
    if (places.includes(path)) continue;
    const isStub = path === join(source, 'package.json') && content.toString() === '{}\n';
    if (places.length > 0 || isStub) rmSync(path);
    else {
      moved.push(
        displayName([...files, ...inputs].find(({ found }) => found === hash)?.name ?? nameFrom(source, path)),
      );
      moveToCache(path);
    }
  }
  // The name of an emptied folder may tell something too. Sorted backwards, a folder comes before its parent.
  for (const path of [source, kept, ...allUnder(source)].filter(isFolder).sort().reverse()) {
    if (readdirSync(path).length === 0) rmdirSync(path);
  }
  return moved;
}

/** Moves to the user's cache all that a folder may no longer hold, and returns the files' names. It may be killed, and repeated. */
export function migrateModules(folder: string): string[] {
  const modules = join(folder, 'modules');
  const bundles = isFolder(modules) ? readdirSync(modules).filter((name) => name.endsWith('.mjs')) : [];
  for (const name of bundles) moveToCache(join(modules, name));
  const moved = storedRevisions(folder).flatMap((revision) =>
    migrateRevision(realpathSync(folder), new ModuleCopy(folder, revision)),
  );
  return [...new Set([...bundles, ...moved])].sort();
}
