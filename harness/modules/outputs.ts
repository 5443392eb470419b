// The files that a revision of a module has written, such as a log. They are no inputs of its runs, in any process.
import { basename, dirname, sep } from 'node:path';
import { concealed } from './concealed.js';
import type { ModuleCopy } from './copy.js';
import { pathOfInput } from './inputs.js';
import { LineLog } from './line-log.js';

/** Paths. One that ends with a separator stands for a whole folder. */
export class PathSet extends Set<string> {
  covers(path: string): boolean {
    if (this.has(path)) return true;
    for (let folder = path; folder !== dirname(folder); folder = dirname(folder)) {
      if (this.has(folder + sep)) return true;
    }
    return false;
  }
}

export class Outputs {
  private readonly log: LineLog<string>;
  private readonly paths = new PathSet();
  private readonly cwd = process.cwd();

  constructor(
    copy: ModuleCopy,
    private readonly root: string,
  ) {
    this.log = new LineLog(copy.home, 'outputs');
  }

  /** Comes before the write, so that no other process takes it for an edit. A whole folder's name ends with a slash. */
  announce(name: string): void {
    this.log.append(name);
  }

  /** The list may be long, so it is read only once a file is seen to have changed. */
  readonly has = (name: string): boolean => {
    const pathOf = (one: string): string => pathOfInput(this.root, one, this.cwd);
    if (this.paths.covers(pathOf(name))) return true;
    for (const output of this.log.readNew()) {
      this.paths.add(pathOf(output) + (output.endsWith('/') ? sep : ''));
      // A listing may have the hash of an output that is gone by now.
      concealed(basename(pathOf(output)));
    }
    return this.paths.covers(pathOf(name));
  };
}
