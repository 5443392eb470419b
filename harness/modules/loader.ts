// Loads a user's module with Node's own loader, so that it means what it does in plain Node.
import { readFileSync } from 'node:fs';
import { createRequire, Module, register } from 'node:module';
import { isAbsolute, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { MessageChannel, receiveMessageOnPort, type MessagePort } from 'node:worker_threads';
import { messageOf } from '../../solver/problem/errors.js';
import { packageFile } from '../system/package.js';
import { compile, COMPILED_ENDINGS } from './compile.js';
import type { HookData } from './hooks.js';
import { API_FILE, Resolver, type LoadPlan } from './resolver.js';
import { isLocal } from './sources.js';

/** Before Node 22.15 `require` has no hooks, and these two are the only way in. */
interface CommonJs {
  _resolveFilename(specifier: string, parent: { filename?: string } | undefined, ...rest: unknown[]): string;
}
interface Compilable {
  _compile(source: string, path: string): void;
}

const required = new Set<string>();
let hooks: MessagePort | undefined;

function hookRequire(resolver: Resolver): void {
  const commonJs = Module as unknown as CommonJs;
  const nodeResolves = commonJs._resolveFilename.bind(Module);
  commonJs._resolveFilename = (specifier, parent, ...rest) => {
    const importer = parent?.filename ?? '';
    if (!resolver.isOwn(importer)) return nodeResolves(specifier, parent, ...rest);
    if (specifier === 'carseq') return API_FILE;
    let path: string | undefined;
    let fault: unknown;
    for (const start of resolver.startsFor(specifier, importer)) {
      try {
        path ??=
          start === importer ? nodeResolves(specifier, parent, ...rest) : createRequire(start).resolve(specifier);
      } catch (error) {
        fault ??= error;
      }
    }
    path ??= resolver.fallback(specifier, importer);
    if (path === undefined) throw fault;
    if (!isAbsolute(path)) return path;
    path = resolver.redirect(path);
    required.add(path);
    return path;
  };
  const { extensions } = createRequire(import.meta.url);
  for (const ending of COMPILED_ENDINGS) {
    extensions[ending] = (module, path) => (module as unknown as Compilable)._compile(compile(path, 'cjs'), path);
  }
}

function hookImport(plan: LoadPlan): MessagePort {
  const { port1, port2 } = new MessageChannel();
  register(pathToFileURL(packageFile('dist/bundle/hooks.js')), {
    data: { plan, port: port2 } satisfies HookData,
    transferList: [port2],
  });
  port1.unref();
  return port1;
}

async function defaultExport(path: string): Promise<unknown> {
  process.setSourceMapsEnabled(true);
  return ((await import(pathToFileURL(path).href)) as { default?: unknown }).default;
}

/** Returns the default export. A thread loads one module. */
export function importModule(plan: LoadPlan, entry: string): Promise<unknown> {
  hookRequire(new Resolver(plan));
  hooks = hookImport(plan);
  return defaultExport(join(plan.copy ?? plan.root, entry));
}

/** The same for a module that an earlier carseq stored as one bundle, which looks for the API in this global. */
export async function importBundle(path: string): Promise<unknown> {
  const global = '__carseqApi';
  if (readFileSync(path, 'utf8').includes(global)) {
    Object.assign(globalThis, { [global]: await import(pathToFileURL(API_FILE).href) });
  }
  return defaultExport(path);
}

/** The files that local files have imported or required since the last call. */
export function takeImported(): string[] {
  const paths = [...required];
  required.clear();
  for (let next; hooks && (next = receiveMessageOnPort(hooks));) paths.push(next.message as string);
  return paths;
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
