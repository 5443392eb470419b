import { readFileSync } from 'node:fs';

export interface ProcessState {
  readonly zombie: boolean;
  readonly group: number;
  readonly session: number;
  /** When it started, in clock ticks since the boot. */
  readonly birth: string;
}

/** Undefined for a process that is gone, and on systems other than Linux. */
export function processState(pid: number): ProcessState | undefined {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, 'utf8')
      .replace(/^[^]*\) /, '')
      .split(' ');
    return { zombie: fields[0] === 'Z', group: Number(fields[2]), session: Number(fields[3]), birth: fields[19] };
  } catch {
    return undefined;
  }
}
