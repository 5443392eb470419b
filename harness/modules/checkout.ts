// A checkout is a temporary folder with a module's files as its stored runs had them. It mirrors the whole file system,
// so that relative paths between the files hold.
import { join, parse, relative, sep } from 'node:path';
import { isPresent } from '../system/files.js';
import { isInside, type ModuleSources } from './sources.js';

/** Where a module's process takes its files from: the user's project or, once that has changed, a checkout. */
export interface ModuleLayout extends ModuleSources {
  readonly checkout?: {
    readonly top: string;
    readonly hasProject: boolean;
    /** By their paths in the project, the files that the checkout has. */
    readonly copied: ReadonlySet<string>;
    /** The data that is no longer as the runs found it, so that any use of its path has to go to the checkout. */
    readonly replaced: ReadonlySet<string>;
  };
}

export function copyOf(top: string, path: string): string {
  const { root } = parse(path);
  // A drive such as C:\ cannot be the name of a folder.
  return join(top, Buffer.from(root).toString('hex'), path.slice(root.length));
}

/** Undoes `copyOf`. */
export function originalOf({ checkout }: ModuleLayout, path: string): string {
  if (!checkout || !isInside(checkout.top, path)) return path;
  const [root, ...names] = relative(checkout.top, path).split(sep);
  return join(Buffer.from(root, 'hex').toString(), ...names);
}

/** The file that a module gets for a path. What the checkout lacks is taken from the project. */
export function locate(layout: ModuleLayout, path: string): string {
  const [{ checkout }, original] = [layout, originalOf(layout, path)];
  if (checkout?.replaced.has(original)) return copyOf(checkout.top, original);
  if (!checkout || checkout.copied.has(original)) return path;
  return checkout.hasProject || (!isPresent(path) && isPresent(original)) ? original : path;
}
