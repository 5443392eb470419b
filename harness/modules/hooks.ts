// Node's hooks for `import`. They run in a thread of their own, and step in only where plain Node would refuse.
import type { InitializeHook, LoadHook, ResolveHook } from 'node:module';
import { extname } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { MessagePort } from 'node:worker_threads';
import { compile, COMPILED_ENDINGS } from './compile.js';
import { API_FILE, Resolver, type LoadPlan } from './resolver.js';
import { textOfFile } from './sources.js';

/** The query of a URL that stands for a CommonJS file with these named exports. */
const NAMES = 'carseq-names';
/** On the first line, so that the others keep their numbers. */
const REQUIRE = "const require = process.getBuiltinModule('module').createRequire(import.meta.url);";

export interface HookData {
  readonly plan: LoadPlan;
  /** Takes the path of each file that one of the module's own imports. */
  readonly port: MessagePort;
}

let resolver: Resolver;
let port: MessagePort;

export const initialize: InitializeHook<HookData> = (data) => {
  resolver = new Resolver(data.plan);
  port = data.port;
};

const pathOf = (url = ''): string => (url.startsWith('file:') ? fileURLToPath(url) : '');

export const resolve: ResolveHook = async (specifier, context, next) => {
  const importer = pathOf(context.parentURL);
  if (!resolver.isOwn(importer)) return next(specifier, context);
  if (specifier === 'carseq') return { url: pathToFileURL(API_FILE).href, shortCircuit: true };

  const [start, other] = resolver.startsFor(specifier, importer);
  const from = async (file: string): Promise<Awaited<ReturnType<ResolveHook>>> =>
    next(specifier, { ...context, parentURL: pathToFileURL(file).href });
  const found = await from(start)
    .catch((error: unknown) => (other ? from(other) : Promise.reject(error)))
    .catch((error: unknown) => {
      const path = resolver.fallback(specifier, importer);
      return path ? { url: pathToFileURL(path).href } : Promise.reject(error);
    });
  if (!found.url.startsWith('file:')) return found;

  const url = new URL(found.url);
  url.pathname = pathToFileURL(resolver.redirect(pathOf(found.url))).pathname;
  port.postMessage(pathOf(url.href));
  const names = resolver.syntaxOf(importer).namesFromCommonJs?.[specifier];
  if (names) url.searchParams.set(NAMES, names.join());
  return { ...found, url: url.href, shortCircuit: true };
};

function withNamedExports(path: string, names: readonly string[]): string {
  const file = JSON.stringify(pathToFileURL(path).href);
  const exports = [...new Set(names)]
    .filter((name) => name && name !== 'default')
    .map((name, i) => `const name${i} = all.${name}; export { name${i} as ${name} };`);
  return `import all from ${file}; export default all; export * from ${file}; ${exports.join(' ')}`;
}

export const load: LoadHook = (url, context, next) => {
  const path = pathOf(url);
  if (!resolver.isOwn(path)) return next(url, context);
  const asModule = (source: string): ReturnType<LoadHook> => ({ format: 'module', source, shortCircuit: true });
  const names = new URL(url).searchParams.get(NAMES);
  if (names !== null) return asModule(withNamedExports(path, names.split(',')));

  const [ending, { type }] = [extname(path), context.importAttributes];
  if (type === 'text') return asModule(compile(path, 'esm', 'text'));
  if (ending === '.json' && type === undefined) return asModule(compile(path, 'esm'));
  const { format, usesRequire, reexportedTypes = [] } = resolver.syntaxOf(path);
  const compiled = COMPILED_ENDINGS.includes(ending);
  if (compiled && (format === 'cjs' || ending === '.cts')) return { format: 'commonjs', shortCircuit: true };
  if (!compiled && format !== 'esm') return next(url, context);

  const source = compiled ? compile(path, 'esm') : textOfFile(path);
  const types = reexportedTypes.map((name) => `\nexport let ${name};`).join('');
  return asModule((usesRequire ? REQUIRE + source.replace(/^#!/, '//') : source) + types);
};
