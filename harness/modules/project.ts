// The files around a module that decide how it behaves: tsconfig.json, and the package.json of each package that it uses.
import { realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, sep } from 'node:path';
import { parse } from 'jsonc-parser';
import { isFile } from '../system/files.js';
import { isInPackage, textOfFile } from './sources.js';

type Json = Readonly<Record<string, unknown>>;

export const readJson = (path: string): Json => (parse(textOfFile(path)) as Json | undefined) ?? {};

/** The file of this name in the folder, or else in the nearest one above it. */
export function findUpwards(folder: string, name: string): string | undefined {
  for (; !isFile(join(folder, name)); folder = dirname(folder)) if (folder === dirname(folder)) return undefined;
  return join(folder, name);
}

function basesOf(tsconfig: string): string[] {
  const { resolve } = createRequire(tsconfig);
  return [readJson(tsconfig).extends ?? []].flat().flatMap((base) => {
    for (const ending of ['.json', '/tsconfig.json', '']) {
      try {
        return resolve(`${base}${ending}`);
      } catch {
        continue;
      }
    }
    return [];
  });
}

/** The tsconfig.json that applies to a file, and then those that it extends, each before those that it overrides. */
export function tsconfigsOf(file: string): string[] {
  const nearest = findUpwards(dirname(file), 'tsconfig.json');
  const found = new Set(nearest ? [nearest] : []);
  for (const tsconfig of found) for (const base of basesOf(tsconfig).reverse()) found.add(base);
  return [...found];
}

export function compilerOptionsOf(file: string): Json {
  return Object.assign(
    {},
    ...tsconfigsOf(file)
      .reverse()
      .map((path) => readJson(path).compilerOptions),
  ) as Json;
}

/** The fields of a project's package.json that decide how its code loads. */
export function scopeSettings(path: string): Json {
  const { type, imports, name, exports } = readJson(path);
  return { type, imports, ...(exports !== undefined && { name, exports }) };
}

/** The package.json of the installed package that a file belongs to. */
export function packageOf(file: string): string | undefined {
  if (!isInPackage(file)) return undefined;
  const parts = file.split(sep);
  const name = parts.lastIndexOf('node_modules') + 1;
  const path = [...parts.slice(0, name + (parts[name].startsWith('@') ? 2 : 1)), 'package.json'].join(sep);
  return isFile(path) ? path : undefined;
}

/** Adds the installed packages on which these depend, directly or not. */
export function withDependencies(packages: Iterable<string>): string[] {
  const found = new Set(packages);
  for (const path of found) {
    const { dependencies, optionalDependencies, peerDependencies } = readJson(path) as Record<string, Json | undefined>;
    for (const name of Object.keys({ ...dependencies, ...optionalDependencies, ...peerDependencies })) {
      const installed =
        name === 'carseq' ? undefined : findUpwards(dirname(path), join('node_modules', name, 'package.json'));
      if (installed) found.add(realpathSync(installed));
    }
  }
  return [...found];
}
