// Named imports that a bundler takes and Node refuses: members of a CommonJS file that are not plainly assigned, and
// types that a TypeScript file exports again. Such an import gets a wrapper that has the names.
import { extname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { analyse, compile, COMPILED_ENDINGS } from './compile.js';
import type { Resolver } from './resolver.js';
import { SCRIPT, textOfFile, type Syntax } from './sources.js';

/** On the first line, so that the others keep their numbers. */
export const REQUIRE = "const require = process.getBuiltinModule('module').createRequire(import.meta.url);";

export const isCompiled = (path: string): boolean => COMPILED_ENDINGS.includes(extname(path));

export function syntaxOf(resolver: Resolver, path: string): Syntax {
  if (path.endsWith('.cts')) return { format: 'cjs' };
  return resolver.recordOf(path) ?? (SCRIPT.test(path) ? analyse(path).syntax : {});
}

/** Reads esbuild's output, in which every import has one spelling. */
function importedNames(importer: string, specifier: string): string[] {
  return [...compile(importer).code.matchAll(/^import (?:\S+, )?\{([^}]*)\} from "(.*?)"/gm)]
    .filter(([, , from]) => from === specifier)
    .flatMap(([, list]) => list.split(',').map((item) => item.trim().split(' ')[0]));
}

/** The names that the file, and those behind its `export *`, have only as types. */
function typesAmong(resolver: Resolver, path: string, names: readonly string[]): string[] {
  const files = new Set([path]);
  for (const file of files) {
    for (const [, specifier] of compile(file).code.matchAll(/^export \* from "(.*?)"/gm)) {
      const found = resolver.find(specifier, file, false);
      if (found && resolver.isOwn(found)) files.add(found);
    }
  }
  const asType = (name: string): RegExp => new RegExp(`\\b(interface|namespace|type)\\b[^;=]*\\b${name}\\b`);
  return names
    .filter((name) => ![...files].some((file) => compile(file).exports.includes(name)))
    .filter((name) => [...files].some((file) => asType(name).test(textOfFile(file))));
}

/** The names that the import takes from `path`, and that Node may not find there. */
export function namesToAdd(resolver: Resolver, importer: string, specifier: string, path: string): string[] {
  if (!resolver.isOwn(path) || !SCRIPT.test(path) || syntaxOf(resolver, importer).format !== 'esm') return [];
  if (syntaxOf(resolver, path).format === 'cjs') return importedNames(importer, specifier);
  return isCompiled(importer) && isCompiled(path) ? typesAmong(resolver, path, importedNames(importer, specifier)) : [];
}

function membersAsExports(names: readonly string[]): string {
  return [...new Set(names)]
    .filter((name) => name && name !== 'default')
    .map((name, i) => `const member${i} = all.${name}; export { member${i} as ${name} };`)
    .join(' ');
}

export function wrapperOf(path: string, { format }: Syntax, names: readonly string[]): string {
  const url = JSON.stringify(pathToFileURL(path).href);
  if (format !== 'cjs') {
    const itsDefault = compile(path).exports.includes('default') ? `export { default } from ${url};` : '';
    return `export * from ${url}; ${itsDefault} const all = {}; ${membersAsExports(names)}`;
  }
  if (!isCompiled(path)) {
    return `import all from ${url}; export default all; export * from ${url}; ${membersAsExports(names)}`;
  }
  // Compiled to CommonJS, `export default` becomes a member too.
  const members = membersAsExports([...names, ...compile(path).exports]);
  return `${REQUIRE} const all = require(${JSON.stringify(path)}); export default all?.__esModule ? all.default : all; ${members}`;
}
