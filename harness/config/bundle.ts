// Turns a user's TypeScript or JavaScript, and the local files that it imports, into one module that Node can load.

import { dirname, extname, resolve, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build, type BuildFailure, type Loader, type Plugin } from 'esbuild';
import { InputError } from '../../solver/problem/errors.js';
import { decodeText } from '../../solver/problem/formats/decode.js';
import { readInput } from '../system/files.js';
import { sha256 } from '../system/hash.js';
import { API_GLOBAL, loadApi } from '../system/user-code.js';

export interface Bundle {
  readonly code: string;
  /** The hash of each local file's text, by its path. */
  readonly sources: Record<string, string>;
}

/** Packages stay where they are installed, and `carseq` is the one that runs the sweep. */
const packages: Plugin = {
  name: 'packages',
  setup(builder) {
    builder.onResolve({ filter: /^carseq$/ }, () => ({ path: 'api', namespace: 'carseq' }));
    builder.onLoad({ filter: /^/, namespace: 'carseq' }, async () => ({
      contents: `export const { ${Object.keys(await loadApi()).join(', ')} } = globalThis.${API_GLOBAL};`,
    }));
    builder.onResolve({ filter: /^[^./]/ }, async ({ path, kind, resolveDir, pluginData }) => {
      if (pluginData) return undefined;
      const found = await builder.resolve(path, { kind, resolveDir, pluginData: true });
      if (kind === 'entry-point' || !found.path.includes(`${sep}node_modules${sep}`)) return undefined;
      return { path: kind === 'require-call' ? found.path : pathToFileURL(found.path).href, external: true };
    });
  },
};

function localFiles(sources: Record<string, string>): Plugin {
  return {
    name: 'local files',
    setup(builder) {
      builder.onLoad({ filter: /\.([cm]?[jt]s|json)$/, namespace: 'file' }, ({ path }) => {
        const text = decodeText(path, readInput(path));
        sources[path] = sha256(text);
        // The bundle lies elsewhere, and a file still has to find what lies beside it.
        const meta: Record<string, string> = { url: pathToFileURL(path).href, filename: path, dirname: dirname(path) };
        const contents = text.replace(/\bimport\.meta\.(url|filename|dirname)\b/g, (_, key: string) =>
          JSON.stringify(meta[key]),
        );
        return { contents, loader: extname(path).replace(/^\.[cm]?/, '') as Loader };
      });
    },
  };
}

export async function bundle(entry: string): Promise<Bundle> {
  const sources: Record<string, string> = {};
  const folder = dirname(entry);
  const { outputFiles } = await build({
    entryPoints: [entry],
    absWorkingDir: folder,
    outfile: 'bundle.mjs',
    write: false,
    bundle: true,
    platform: 'node',
    format: 'esm',
    target: 'node20',
    sourcemap: 'inline',
    sourceRoot: pathToFileURL(folder + sep).href,
    logLevel: 'silent',
    banner: { js: "const require = process.getBuiltinModule('module').createRequire(import.meta.url);" },
    plugins: [packages, localFiles(sources)],
  }).catch((error: BuildFailure) => {
    const { location, text } = error.errors?.[0] ?? { text: error.message };
    throw InputError.at(resolve(folder, location?.file ?? entry), location?.line, text);
  });
  return { code: outputFiles[0].text, sources };
}
