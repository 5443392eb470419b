// Where a module's imports lead. Static imports were resolved for its revision, and only computed ones are looked up.
import { realpathSync } from 'node:fs';
import { basename, dirname, extname, join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { isFile } from '../system/files.js';
import { resolveStored, withoutHome } from '../system/home.js';
import { getOrMake } from '../system/maps.js';
import { packageFile } from '../system/package.js';
import { copyOf, originalOf, type ModuleLayout } from './checkout.js';
import { build, COMPILED_ENDINGS } from './compile.js';
import { linksOn } from './inputs.js';
import { findUpwards } from './project.js';
import { isInPackage, isLocal, type SourceFile } from './sources.js';

/** `import 'carseq'` always gives the carseq that makes the runs, whether or not one is installed. */
const API_FILE = packageFile('dist/bundle/api.js');
const NODE_ENDINGS = ['.js', '.json', '.node'];

/** The path that a relative or absolute specifier spells. */
function spelledPath(specifier: string, importer: string, isRequire: boolean): string | undefined {
  if (!/^(\.\.?($|[/\\])|[/\\]|\w:|file:)/.test(specifier)) return undefined;
  if (isRequire || /^\w:/.test(specifier)) return resolve(dirname(importer), specifier);
  return fileURLToPath(new URL(specifier, pathToFileURL(importer)));
}

/** Knows endings that are left out, and tsconfig's `paths`. */
function resolveWithEsbuild(specifier: string, importer: string, isRequire: boolean): string | undefined {
  const endings = [...NODE_ENDINGS, ...COMPILED_ENDINGS, '.mjs', '.cjs', extname(specifier)];
  const contents = `${isRequire ? 'require' : 'import'}(${JSON.stringify(specifier)})`;
  try {
    const { metafile } = build(importer, {
      stdin: { contents, resolveDir: dirname(importer) },
      bundle: true,
      // Inside node_modules, esbuild tries no ending at all unless it takes one of them for JavaScript.
      loader: {
        ...Object.fromEntries(endings.filter((one) => one !== '.').map((one) => [one, 'empty'])),
        '.unused': 'js',
      },
      resolveExtensions: [...(isRequire ? NODE_ENDINGS : []), '.tsx', '.ts', '.jsx', '.js', '.json', '.unused'],
    });
    const [{ path, external }] = metafile.inputs['<stdin>'].imports;
    return external ? undefined : resolve(dirname(importer), path);
  } catch {
    return undefined;
  }
}

/** A search may repeat a computed import in every run, on the clock. */
const resolved = new Map<string, string>();

/** The real path of the imported file or, for an installed package, of its package.json. */
export function resolveImport(specifier: string, importer: string, isRequire: boolean): string | undefined {
  const spelled = spelledPath(specifier, importer, isRequire);
  if (spelled && isFile(spelled)) return realpathSync(spelled);
  const [name] = /^(@[^/]+\/)?[^/]*/.exec(specifier) as RegExpExecArray;
  const manifest = spelled ? undefined : findUpwards(dirname(importer), join('node_modules', name, 'package.json'));
  if (manifest && isInPackage(realpathSync(manifest))) return realpathSync(manifest);
  const key = JSON.stringify([specifier, importer, isRequire]);
  return getOrMake(resolved, key, () => resolveWithEsbuild(specifier, importer, isRequire) ?? '') || undefined;
}

/** Hears of what a computed import loads or looks for, and of each link on the way. */
type ImportListener = (access: 'import' | 'link', path: string) => void;

export class Resolver {
  /** By their paths in the project. */
  private readonly files: ReadonlyMap<string, SourceFile>;

  constructor(
    readonly layout: ModuleLayout,
    private readonly note: ImportListener,
  ) {
    this.files = new Map(Object.entries(layout.files).map(([name, file]) => [resolveStored(layout.root, name), file]));
  }

  /** Undefined unless the revision has this file as code. */
  recordOf(path: string): SourceFile | undefined {
    const file = this.files.get(originalOf(this.layout, path));
    return file?.kind === 'code' ? file : undefined;
  }

  /** A module may itself lie in a package. */
  isOwn(path: string): boolean {
    return isLocal(path) || this.recordOf(path) !== undefined;
  }

  /** Keeps a module that runs from a checkout within that checkout. */
  toLoad(path: string): string {
    const { checkout } = this.layout;
    return checkout && (checkout.copied.has(path) || checkout.replaced.has(path)) ? copyOf(checkout.top, path) : path;
  }

  private lookUp(specifier: string, importer: string, isRequire: boolean): string | undefined {
    const original = originalOf(this.layout, importer);
    const found =
      resolveImport(specifier, original, isRequire) ??
      (original === importer ? undefined : resolveImport(specifier, importer, isRequire));
    const spelled = spelledPath(specifier, original, isRequire);
    for (const link of spelled ? linksOn(spelled) : []) this.note('link', link);
    const path = found && this.toLoad(originalOf(this.layout, found));
    if (path) this.note('import', path);
    else if (spelled) {
      for (const ending of extname(spelled) ? [''] : ['', '.js', '.json', '.ts']) this.note('import', spelled + ending);
    }
    return path;
  }

  /** The file to load. Undefined where Node has to find it, as for a package, or to say that it is missing. */
  find(specifier: string, importer: string, isRequire: boolean): string | undefined {
    if (specifier === 'carseq') return API_FILE;
    const name: unknown = this.recordOf(importer)?.imports?.[withoutHome(specifier)];
    const recorded = typeof name === 'string' && resolveStored(this.layout.root, name);
    if (recorded && this.recordOf(recorded)) return this.toLoad(recorded);
    const found = this.lookUp(specifier, importer, isRequire);
    return found && !(isInPackage(found) && basename(found) === 'package.json') ? found : undefined;
  }
}
