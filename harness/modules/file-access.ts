// Intercepts a module's calls of node:fs, and its starting of workers and child processes. What those, or native code,
// then read is not seen; the replay check (sweep/replay-check.ts) catches it by its effect.
import childProcess from 'node:child_process';
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { isAbsolute, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import workerThreads from 'node:worker_threads';
import { isFolder } from '../system/files.js';
import { linksOn, type Access } from './inputs.js';

export interface GivenPath {
  readonly path: string;
  /** Whether the module gave it relative to the working folder. */
  readonly isRelative: boolean;
}

export interface FileListener {
  /** The path to use in place of the given one. */
  locate(path: string): string;
  /** `found` is given where the file was used a while ago, by another thread. */
  beforeAccess(access: Access, file: GivenPath, found?: string): void;
  /** With `whole`, everything under the path is written or removed too. */
  beforeWrite(file: GivenPath, whole?: boolean): void;
  /** A worker or child process starts with these words on its command line. */
  beforeStart(words: readonly string[]): void;
}

type Use = Access | 'open' | 'write' | 'replace' | 'mkdir' | 'resolve' | undefined;

/** What each function does with its first arguments. */
const USES: Readonly<Record<string, readonly Use[]>> = {
  open: ['open'],
  readFile: ['read'],
  openAsBlob: ['read'],
  stat: ['read'],
  lstat: ['read'],
  exists: ['exists'],
  access: ['exists'],
  readdir: ['list'],
  opendir: ['list'],
  readlink: ['link'],
  realpath: ['resolve'],
  writeFile: ['write'],
  appendFile: ['write'],
  truncate: ['write'],
  unlink: ['write'],
  rmdir: ['write'],
  rm: ['replace'],
  mkdir: ['mkdir'],
  rename: ['replace', 'replace'],
  copyFile: ['read', 'write'],
  cp: ['read', 'replace'],
  link: ['read', 'write'],
  symlink: [undefined, 'write'],
};
/** The methods of a FileHandle that write. */
const WRITERS = ['write', 'writev', 'truncate', 'writeFile', 'appendFile', 'createWriteStream'];

let listener: FileListener | undefined;
let isUnwatched = false;
/** The files that are open for both reading and writing. They are inputs until they are written. */
const readWrite = new Map<unknown, GivenPath>();

/** For carseq's own use of files while a module runs, such as compiling it. */
export function unwatched<T>(act: () => T): T {
  const before = isUnwatched;
  isUnwatched = true;
  try {
    return act();
  } finally {
    isUnwatched = before;
  }
}

/** Calls the listener, if there is one, and keeps its own use of files out of sight. */
export function tellListener(tell: (active: FileListener) => void): void {
  const active = listener;
  if (active) unwatched(() => tell(active));
}

function givenPath(file: unknown): GivenPath | undefined {
  const isUrl = file instanceof URL && file.protocol === 'file:';
  const text = isUrl ? fileURLToPath(file) : file instanceof Uint8Array ? Buffer.from(file).toString() : file;
  return typeof text === 'string' && text !== '' ? { path: resolve(text), isRelative: !isAbsolute(text) } : undefined;
}

function modeOf(flags: unknown): 'read' | 'write' | 'both' {
  const { O_WRONLY, O_RDWR, O_TRUNC } = fs.constants;
  const has = (letters: RegExp, bits: number): boolean =>
    typeof flags === 'string' ? letters.test(flags) : typeof flags === 'number' && (flags & bits) !== 0;
  if (has(/w|^[^r+]*$/, O_WRONLY | O_TRUNC)) return 'write';
  return has(/\+/, O_RDWR) ? 'both' : 'read';
}

function noteUse(active: FileListener, use: NonNullable<Use>, file: GivenPath, options: unknown): void {
  if (use === 'open') return noteUse(active, modeOf(options) === 'write' ? 'write' : 'read', file, undefined);
  if (use === 'write' || use === 'replace') return active.beforeWrite(file, use === 'replace');
  if (use === 'resolve') {
    for (const path of linksOn(file.path)) active.beforeAccess('link', { ...file, path });
    return active.beforeAccess('exists', file);
  }
  if (use === 'mkdir') {
    for (let { path } = file; !isFolder(path) && path !== resolve(path, '..'); path = resolve(path, '..')) {
      active.beforeWrite({ ...file, path });
    }
    return;
  }
  active.beforeAccess(use, file);
  if (!(options as { recursive?: boolean } | undefined)?.recursive || !isFolder(file.path)) return;
  // A recursive copy reads every file, and a recursive listing only the folders.
  if (use === 'read') active.beforeAccess('list', file);
  const entries = fs.readdirSync(file.path, { withFileTypes: true });
  for (const entry of entries.filter((one) => use === 'read' || one.isDirectory())) {
    noteUse(active, use, { ...file, path: join(file.path, entry.name) }, options);
  }
}

type Callable = (...args: unknown[]) => unknown;
/** Gets the arguments, which it may change, and may return a function that gets the call's result. */
type Interceptor = (active: FileListener, args: unknown[]) => ((result: unknown) => void) | void;

function intercept(owner: object, name: string, before: Interceptor): void {
  const functions = owner as Record<string, unknown>;
  if (typeof functions[name] !== 'function') return;
  functions[name] = new Proxy(functions[name] as Callable, {
    apply(target, self, args: unknown[]): unknown {
      let after: ReturnType<Interceptor> = undefined;
      if (!isUnwatched) tellListener((active) => (after = before(active, args)));
      const onResult = after as ((result: unknown) => void) | undefined;
      // Node's functions call each other, and the outer call has said it all.
      const call = (): unknown => unwatched(() => Reflect.apply(target, self, args));
      if (!onResult) return call();
      const callback = args.at(-1);
      if (typeof callback === 'function') {
        args[args.length - 1] = (error: unknown, result: unknown): unknown => {
          if (!error) onResult(result);
          return callback(error, result);
        };
        return call();
      }
      const passOn = (result: unknown): unknown => (onResult(result), result);
      const result = call();
      return result instanceof Promise ? result.then(passOn) : passOn(result);
    },
  });
}

/** The callback, synchronous and promise forms of a function. */
function interceptAll(name: string, before: Interceptor): void {
  intercept(fs, name, before);
  intercept(fs, `${name}Sync`, before);
  intercept(fs.promises, name, before);
}

function onOpened(opened: unknown, file: GivenPath | undefined): void {
  // Descriptors are used again.
  readWrite.delete(opened);
  if (!file) return;
  if (typeof opened === 'number') readWrite.set(opened, file);
  else for (const name of WRITERS) intercept(opened as object, name, (active) => active.beforeWrite(file));
}

function noteWriteTo(active: FileListener, descriptor: unknown): void {
  const file = readWrite.get(descriptor);
  if (file) active.beforeWrite(file);
}

/** Notes the use of the argument at `index`, and points it to where the file is. */
function useArgument(
  active: FileListener,
  use: Use,
  args: unknown[],
  index: number,
  options?: unknown,
): GivenPath | undefined {
  const file = givenPath(args[index]);
  if (!file || !use) return undefined;
  const path = active.locate(file.path);
  if (path !== file.path) args[index] = path;
  noteUse(active, use, { ...file, path }, options);
  return { ...file, path };
}

function interceptFiles(): void {
  for (const [name, uses] of Object.entries(USES)) {
    interceptAll(name, (active, args) => {
      if (uses[0] === 'write') noteWriteTo(active, args[0]);
      const [file] = uses.map((use, index) => useArgument(active, use, args, index, args[uses.length]));
      if (name === 'open') return (opened) => onOpened(opened, modeOf(args[1]) === 'both' ? file : undefined);
    });
  }
  intercept(process, 'loadEnvFile', (active, args) => {
    args[0] ??= '.env';
    useArgument(active, 'read', args, 0);
  });
  intercept(process, 'dlopen', (active, args) => void useArgument(active, 'read', args, 1));
  for (const owner of [fs.realpath, fs.realpathSync]) {
    intercept(owner, 'native', (active, args) => void useArgument(active, 'resolve', args, 0));
  }
  for (const name of ['write', 'writev', 'ftruncate']) {
    interceptAll(name, (active, [descriptor]) => noteWriteTo(active, descriptor));
  }
  interceptAll('mkdtemp', () => (made) => {
    const folder = givenPath(made);
    if (folder) tellListener((active) => active.beforeWrite(folder, true));
  });
}

function noteStart(active: FileListener, script: unknown, args: readonly unknown[]): void {
  const file = givenPath(script);
  if (file) active.beforeAccess('import', { ...file, path: active.locate(file.path) });
  active.beforeStart(
    args.flat().flatMap((one) => (typeof one === 'string' ? one.split(/[\s=<>'";|&]+/).concat(one) : [])),
  );
}

function interceptStarts(): void {
  for (const name of ['spawnSync', 'execSync', 'execFileSync']) {
    intercept(childProcess, name, (active, args) => noteStart(active, undefined, args));
  }
  // Every asynchronous start comes through here, also a promisified one.
  intercept(childProcess.ChildProcess.prototype, 'spawn', (active, [options]) =>
    noteStart(active, undefined, (options as { args?: string[] }).args ?? []),
  );
  intercept(childProcess, 'fork', (active, [script, ...args]) => noteStart(active, script, args));
  workerThreads.Worker = new Proxy(workerThreads.Worker, {
    construct(target, args: [unknown, workerThreads.WorkerOptions?], derived): object {
      if (!isUnwatched) tellListener((active) => noteStart(active, args[1]?.eval ? undefined : args[0], []));
      return Reflect.construct(target, args, derived) as object;
    },
  });
}

let installed = false;

/** Tells `active` of all that happens in this thread until `act` is done. */
export async function watchingFiles<T>(active: FileListener, act: () => Promise<T>): Promise<T> {
  if (!installed) {
    installed = true;
    interceptFiles();
    interceptStarts();
    syncBuiltinESMExports();
  }
  listener = active;
  try {
    return await act();
  } finally {
    listener = undefined;
  }
}
