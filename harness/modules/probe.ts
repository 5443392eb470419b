// A process of its own that loads a module and looks at its export, so that nothing the module does can harm a sweep.
// Its argument is the module. It answers on file descriptor 3, since the module may print.
import { writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname } from 'node:path';
import type { ModuleValue, SolverModule } from '../../solver/module.js';
import { InputError, messageOf } from '../../solver/problem/errors.js';
import { show } from '../../solver/spelling.js';
import { withoutHome } from '../system/home.js';
import { analyse, build } from './compile.js';
import { describeUserError, importModule } from './loader.js';
import { packageOf } from './project.js';
import { resolveImport } from './resolver.js';
import { hashOfFile, isInPackage, SCRIPT, type SourceFile } from './sources.js';

export interface Probe {
  readonly parameters?: Record<string, ModuleValue>;
  readonly ownMethods?: SolverModule['ownMethods'];
  /** By their whole paths: what it imports. For a package, that is its package.json. */
  readonly files: Record<string, SourceFile>;
}

function checkExport(entry: string, solver: SolverModule | undefined): asserts solver is SolverModule {
  const fault = (cause: string): InputError => InputError.at(entry, undefined, cause);
  if (typeof solver?.search !== 'function') {
    throw fault('the default export must be an object with a function search(run), such as definePortfolio() gives');
  }
  for (const [name, value] of Object.entries(solver.parameters ?? {})) {
    if (name === 'solver') throw fault('no parameter can be named "solver"');
    if (typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value)) continue;
    throw fault(`the default of ${name} must be a finite number, a text, true or false, but is ${show(value)}`);
  }
}

/** Follows the imports in esbuild's metafiles, which also finds those that only a search reaches. */
function importedFiles(entry: string): Probe['files'] {
  const files: Probe['files'] = {};
  const paths = new Set([entry]);
  for (const path of paths) {
    const { syntax, imports: calls = [] } = SCRIPT.test(path) ? analyse(path) : {};
    const imports: Record<string, string> = {};
    for (const { path: specifier, kind } of calls) {
      if (specifier === 'carseq' || isBuiltin(specifier) || kind === 'require-resolve') continue;
      const found = resolveImport(specifier, path, kind === 'require-call');
      if (!found) continue;
      const manifest = packageOf(found);
      if (!isInPackage(found) || (isInPackage(entry) && manifest === packageOf(entry))) {
        imports[withoutHome(specifier)] = found;
        paths.add(found);
      } else if (manifest) files[manifest] = { kind: 'package', hash: hashOfFile(manifest) };
    }
    files[path] = { ...syntax, imports, kind: 'code', hash: hashOfFile(path) };
  }
  return files;
}

async function probe(entry: string): Promise<Probe> {
  const files = importedFiles(entry);
  const solver = (await importModule({ root: dirname(entry), entry, files, homes: [] }).catch((error: unknown) => {
    // Node names no line for a missing file or export, and esbuild does.
    if (describeUserError(error) === messageOf(error)) {
      build(entry, { entryPoints: [entry], bundle: true, format: 'esm', external: ['carseq', '*.node'] });
    }
    throw error;
  })) as SolverModule | undefined;
  checkExport(entry, solver);
  return { files, parameters: solver.parameters, ownMethods: solver.ownMethods };
}

const answer = await probe(process.argv[2]).catch((error: unknown) => ({ error: describeUserError(error) }));
writeFileSync(3, JSON.stringify(answer));
process.exit();
