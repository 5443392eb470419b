// Loads a user's module with Node's own loader, so that it means what it does in plain Node.
import nodeModule, { createRequire, isBuiltin, Module } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { MessageChannel, receiveMessageOnPort, type MessagePort } from 'node:worker_threads';
import { messageOf } from '../../solver/problem/errors.js';
import { codeOf } from '../system/files.js';
import { resolveStored } from '../system/home.js';
import { packageFile } from '../system/package.js';
import { originalOf, type ModuleLayout } from './checkout.js';
import { compile, COMPILED_ENDINGS } from './compile.js';
import { tellListener, unwatched } from './file-access.js';
import { load, resolve, resolveWith } from './hooks.js';
import type { Access } from './inputs.js';
import { syntaxOf } from './interop.js';
import { packageOf, withDependencies } from './project.js';
import { Resolver } from './resolver.js';
import { isLocal } from './sources.js';

/** In earlier versions that have `registerHooks`, an imported CommonJS file gets a `require` that lacks `cache`. */
const SOUND_HOOKS_SINCE = ['22.22.3', '24.11.1', '25.2.0'];

function hasSoundHooks(): boolean {
  const version = process.versions.node;
  const since = SOUND_HOOKS_SINCE.find((one) => parseInt(one) >= parseInt(version));
  return since === undefined || version.localeCompare(since, 'en', { numeric: true }) >= 0;
}

/** The parts of Node that its types for version 20 lack. */
interface Internals {
  registerHooks(hooks: { resolve: typeof resolve; load: typeof load }): void;
  _resolveFilename(specifier: string, parent: { filename?: string } | undefined, ...rest: unknown[]): string;
  _nodeModulePaths(folder: string): string[];
}
const internals = Module as unknown as Internals;

let hookThread: MessagePort | undefined;
const notedPackages = new Set<string>();

/** An imported file that the revision does not cover is an input. For a package, its version stands in. */
function noteImport(access: Access, path: string, found?: string): void {
  tellListener((listener) => {
    const manifest = access === 'import' && packageOf(path);
    if (!manifest) return listener.beforeAccess(access, { path, isRelative: false }, found);
    if (notedPackages.has(manifest)) return;
    notedPackages.add(manifest);
    for (const one of withDependencies([manifest])) listener.beforeAccess('read', { path: one, isRelative: false });
  });
}

/** Tells the file listener what the hooks' thread has imported since the last call. */
export function noteImports(): void {
  for (let next; hookThread && (next = receiveMessageOnPort(hookThread));) {
    noteImport(...(next.message as [Access, string, string]));
  }
}

/** Why an ES module fails to link where it imports `carseq`, TypeScript, JSON, or a file without its ending. */
const LINK_ERRORS = /^ERR_(MODULE_NOT_FOUND|UNKNOWN_FILE_EXTENSION|UNSUPPORTED_DIR_IMPORT|IMPORT_A\w+_MISSING)$/;

function patchRequire(resolver: Resolver): void {
  const nodeResolves = internals._resolveFilename.bind(Module);
  internals._resolveFilename = (specifier, parent, ...rest) => {
    const importer = parent?.filename ?? '';
    if (!resolver.isOwn(importer) || isBuiltin(specifier)) return nodeResolves(specifier, parent, ...rest);
    // Packages are not copied, so Node looks for them from the project.
    const filename = originalOf(resolver.layout, importer);
    const inProject = { ...parent, filename, paths: internals._nodeModulePaths(filename) };
    return unwatched(() => resolver.find(specifier, importer, true)) ?? nodeResolves(specifier, inProject, ...rest);
  };
  const { extensions } = createRequire(import.meta.url);
  const loadCompiled = (module: object, path: string): void =>
    (module as { _compile(source: string, path: string): void })._compile(compile(path, 'cjs').code, path);
  for (const ending of COMPILED_ENDINGS) extensions[ending] = loadCompiled;
  const nodeLoads = extensions['.js'];
  // The imports of an ES module that `require` loads bypass the hooks' thread. As CommonJS they get the patch above.
  extensions['.js'] = (module, path) => {
    try {
      nodeLoads(module, path);
    } catch (error) {
      const isLinkError = LINK_ERRORS.test(codeOf(error) ?? '');
      if (!isLinkError || !resolver.isOwn(path) || syntaxOf(resolver, path).format !== 'esm') throw error;
      loadCompiled(module, path);
    }
  };
}

/** Returns the default export. A process loads one module. */
export async function importModule(layout: ModuleLayout): Promise<unknown> {
  const resolver = new Resolver(layout, noteImport);
  patchRequire(resolver);
  if (hasSoundHooks()) {
    resolveWith(resolver);
    internals.registerHooks({ resolve, load });
  } else {
    const { port1, port2 } = new MessageChannel();
    hookThread = port1;
    const hooks = pathToFileURL(packageFile('dist/bundle/hooks.js'));
    unwatched(() => nodeModule.register(hooks, { data: { layout, port: port2 }, transferList: [port2] }));
  }
  process.setSourceMapsEnabled(true);
  const entry = resolver.toLoad(resolveStored(layout.root, layout.entry));
  return ((await import(pathToFileURL(entry).href)) as { default?: unknown }).default;
}

/** The message, after the innermost place that is neither carseq's, Node's nor a library's. */
export function describeUserError(error: unknown): string {
  const frames = (error instanceof Error ? (error.stack ?? '') : '').matchAll(
    /^ +at (?:.*? \(|async )?(.+?):(\d+):\d+\)?$/gm,
  );
  const places = [...frames].map(
    ([, file, line]) => `${file.startsWith('file:') ? fileURLToPath(file) : file}:${line}`,
  );
  const own = places.find(isLocal);
  return own ? `${own}: ${messageOf(error)}` : messageOf(error);
}
