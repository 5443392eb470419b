// A folder from someone else may name any code, so nothing of it starts unseen.
import { createInterface } from 'node:readline/promises';
import { InputError } from '../../solver/problem/errors.js';
import { notify } from './terminal.js';

export const YES_FLAG = {
  yes: { type: 'boolean', describe: "Start a folder's modules and programs without asking" },
} as const;

/** Shows the code, and throws unless the user agrees to start it. */
export async function confirmCode(folder: string, code: readonly string[], yes: boolean | undefined): Promise<void> {
  if (code.length === 0) return;
  notify(`${folder} would start this code, with all your rights:`);
  for (const line of code) notify(`  ${line}`);
  if (yes) return;
  if (!process.stdin.isTTY) throw new InputError('nothing was started. If you trust this code, add --yes');
  const prompt = createInterface({ input: process.stdin, output: process.stderr });
  const closed = new Promise<string>((resolve) => prompt.once('close', () => resolve('')));
  const answer = await Promise.race([prompt.question('Start it? [y/N] ').catch(() => ''), closed]);
  prompt.close();
  if (!/^y(es)?$/i.test(answer.trim())) throw new InputError('nothing was started');
}
