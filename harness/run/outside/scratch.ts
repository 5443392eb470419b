// The files of one run of a program: its own copy of the instance, and an empty folder. They lie in the results folder,
// which a cluster's nodes share, under scratch/RUN/.
import { readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { dayOf } from '../../../solver/problem/day.js';
import { toRoadefFiles } from '../../../solver/problem/formats/roadef-write.js';
import { renumbered, toCsplib, toMinizinc } from '../../../solver/problem/formats/write.js';
import type { Instance } from '../../../solver/problem/instance.js';
import { redactFiles, type Redact } from '../../folder/redact-files.js';
import { makeFolder, removeTemporary, writeIfChanged } from '../../system/files.js';
import type { Reaper } from '../../system/reaper.js';

export class RunScratch {
  /** From the results folder. */
  readonly name: string;
  private readonly home: string;
  isUsed = false;

  constructor(
    folder: string,
    run: string,
    private readonly instance: Instance,
    private readonly instanceId: string,
    private readonly reaper: Reaper,
  ) {
    this.name = `scratch/${run}`;
    this.home = resolve(folder, this.name);
  }

  /** The folder is made when it is first asked for, in place of what an earlier try of the run has left. */
  private path(...parts: string[]): string {
    if (!this.isUsed) {
      removeTemporary(this.home);
      this.reaper.watch(this.home);
    }
    this.isUsed = true;
    return join(this.home, ...parts);
  }

  private file(ending: string, write: typeof toCsplib): string {
    const path = this.path(`${this.instanceId}${this.instance.day ? '.day' : ''}.${ending}`);
    writeIfChanged(path, write(renumbered(this.instance)));
    return path;
  }

  /** The value of `{instance}`. */
  instancePath(): string {
    if (!this.instance.day) return this.file('txt', toCsplib);
    for (const [name, text] of Object.entries(toRoadefFiles(dayOf(this.instance)))) {
      writeIfChanged(this.path(this.instanceId, name), text);
    }
    return this.path(this.instanceId);
  }

  /** The value of `{instanceDzn}`. */
  minizincPath(): string {
    return this.file('dzn', toMinizinc);
  }

  /** The value of `{scratch}`. */
  emptyFolder(): string {
    const path = this.path('scratch');
    makeFolder(path);
    return path;
  }

  /** With `redact`, the files are kept. */
  finish(redact?: Redact): void {
    if (!this.isUsed) return;
    try {
      if (redact) redactFiles(this.home, readdirSync(this.home, { recursive: true, encoding: 'utf8' }), redact);
      else removeTemporary(this.home);
    } catch {
      // What cannot be searched for secrets cannot stay.
      removeTemporary(this.home);
    }
    this.reaper.forget(this.home);
  }
}
