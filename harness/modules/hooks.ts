// Node's hooks for `import`. They wait for nothing, so they serve both `module.registerHooks` and `module.register`,
// which runs them in a thread of their own.
import { isBuiltin, type InitializeHook, type LoadHook, type ResolveHook } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { MessagePort } from 'node:worker_threads';
import { originalOf, type ModuleLayout } from './checkout.js';
import { compile } from './compile.js';
import { unwatched } from './file-access.js';
import { Observer } from './inputs.js';
import { isCompiled, namesToAdd, REQUIRE, syntaxOf, wrapperOf } from './interop.js';
import { Resolver } from './resolver.js';
import { textOfFile } from './sources.js';

/** The query of a URL that stands for a wrapper with these names. */
const NAMES = 'carseq-names';

const pathOfUrl = (url = ''): string => (url.startsWith('file:') ? fileURLToPath(url) : '');
/** Only `registerHooks` sees `require`, which loader.ts handles for all versions of Node. */
const isRequire = (conditions: Iterable<string> = []): boolean => [...conditions].includes('require');

let resolver: Resolver;

export function resolveWith(given: Resolver): void {
  resolver = given;
}

/** In the hooks' thread. A file is hashed at once, since it may change before the message is read. */
export const initialize: InitializeHook<{ layout: ModuleLayout; port: MessagePort }> = ({ layout, port }) => {
  const observer = new Observer();
  resolveWith(new Resolver(layout, (access, path) => port.postMessage([access, path, observer.observe(access, path)])));
};

function urlOf(specifier: string, importer: string): string | undefined {
  const path = resolver.find(specifier, importer, false);
  if (!path) return undefined;
  const url = new URL(pathToFileURL(path).href + (/(?<=.)[?#].*/.exec(specifier)?.[0] ?? ''));
  const names = namesToAdd(resolver, importer, specifier, path);
  if (names.length > 0) url.searchParams.set(NAMES, names.join());
  return url.href;
}

export const resolve: ResolveHook = (specifier, context, next) => {
  const importer = pathOfUrl(context.parentURL);
  if (!resolver.isOwn(importer) || isBuiltin(specifier) || isRequire(context.conditions)) {
    return next(specifier, context);
  }
  const url = unwatched(() => urlOf(specifier, importer));
  if (url) return { url, shortCircuit: true };
  // Packages are not copied, so Node looks for them from the project.
  return next(specifier, { ...context, parentURL: pathToFileURL(originalOf(resolver.layout, importer)).href });
};

/** The source of the ES module that an import of this URL gets; undefined where Node can load the file by itself. */
function sourceOf(url: string, type: string | undefined): string | undefined {
  const path = pathOfUrl(url);
  if (!resolver.isOwn(path)) return undefined;
  if (type === 'text') return compile(path, 'esm', 'text').code;
  if (path.endsWith('.json')) return type === undefined ? compile(path).code : undefined;
  const syntax = syntaxOf(resolver, path);
  const names = new URL(url).searchParams.get(NAMES)?.split(',');
  if (names || (isCompiled(path) && syntax.format === 'cjs')) return wrapperOf(path, syntax, names ?? []);
  if (!isCompiled(path) && syntax.format !== 'esm') return undefined;
  const source = isCompiled(path) ? compile(path).code : textOfFile(path);
  return syntax.usesRequire ? REQUIRE + source.replace(/^#!/, '//') : source;
}

export const load: LoadHook = (url, context, next) => {
  if (isRequire(context.conditions)) return next(url, context);
  const source = unwatched(() => sourceOf(url, context.importAttributes?.type));
  return source === undefined ? next(url, context) : { format: 'module', source, shortCircuit: true };
};
