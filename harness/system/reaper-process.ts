// A small process that outlives the harness. It reads `ReaperMessage`s on its standard input, and when that pipe closes,
// for whatever reason, it kills the process trees and removes the temporary folders that are left.
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { removeTemporary } from './files.js';
import { ProcessTree, TERMINATION_MS } from './process-tree.js';
import type { Leftover, ReaperMessage } from './reaper.js';

const left = new Map<string, Leftover>();
process.stdout.write('ready');

for await (const line of createInterface({ input: process.stdin })) {
  const [verb, item] = JSON.parse(line) as ReaperMessage;
  if (verb === 'watch') left.set(JSON.stringify(item), item);
  else left.delete(JSON.stringify(item));
}

const trees = [...left.values()].filter((item) => typeof item !== 'string').map((tree) => new ProcessTree(...tree));
for (const tree of trees) tree.descendants();
for (const tree of trees) tree.terminate();
if (trees.length > 0) await sleep(TERMINATION_MS);
for (const tree of trees) tree.kill();
for (const item of left.values()) if (typeof item === 'string') removeTemporary(item);
