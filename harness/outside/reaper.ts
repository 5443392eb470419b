// A small process that outlives the harness. It hears "+GROUP" and "-GROUP" on its standard input, and when that pipe
// closes, for whatever reason, it kills the process groups that are left.
import { createInterface } from 'node:readline';
import { GRACE_MS, killSession, signalGroup } from './groups.js';

const groups = new Set<number>();
process.stdout.write('ready');
for await (const line of createInterface({ input: process.stdin })) {
  if (line.startsWith('+')) groups.add(Number(line));
  else groups.delete(-Number(line));
}
for (const group of groups) signalGroup(group, 'SIGTERM');
if (groups.size > 0) setTimeout(() => groups.forEach(killSession), GRACE_MS);
