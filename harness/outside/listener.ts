// Reads what an outside program prints: it times and checks each solution, and keeps a capped log.
import { StringDecoder } from 'node:string_decoder';
import { check } from '../../solver/problem/checker.js';
import { messageOf } from '../../solver/problem/errors.js';
import { formatLine, parseLine } from '../../solver/problem/formats/line-text.js';
import { renumbered } from '../../solver/problem/formats/write.js';
import type { Instance, Line } from '../../solver/problem/instance.js';
import { LIMITS } from '../../solver/problem/limits.js';
import type { TracePoint } from '../store/record.js';

/** The log keeps this much of the start of the output, and as much of its end. */
const LOG_PART = 32 * 1024;
const KEYWORD = /^\s*solution(?=\s+[\d-]|\s*$)/;

export class Listener {
  readonly trace: TracePoint[] = [];
  line?: string;
  error?: string;
  private readonly given: Instance;
  private readonly decoder = new StringDecoder();
  private pending = '';
  private pendingSeconds = 0;
  private head = '';
  private tail = '';
  private size = 0;

  constructor(
    private readonly instance: Instance,

    private readonly target: number,
  ) {
    this.given = renumbered(instance);
  }

  get reachedTarget(): boolean {
    return (this.trace.at(-1)?.[2] ?? Infinity) <= this.target;
  }

  log(chunk: Buffer): void {
    const text = chunk.toString('latin1');
    const room = LOG_PART - this.head.length;
    this.head += text.slice(0, room);
    this.tail = (this.tail + text.slice(room)).slice(-LOG_PART);
    this.size += chunk.length;
  }

  logContent(): Buffer {
    const cut = this.size - this.head.length - this.tail.length;
    return Buffer.from(this.head + (cut > 0 ? `\n[${cut} bytes left out]\n` : '') + this.tail, 'latin1');
  }

  hear(chunk: Buffer, seconds: number): void {
    this.log(chunk);
    const [first, ...others] = this.decoder.write(chunk).split(/[\r\n]/);
    if (this.pending.length < LIMITS.fileBytes) this.pending += first;
    for (const text of others) {
      this.take(this.pending, seconds);
      this.pending = text;
    }
    this.pendingSeconds = seconds;
  }

  /** A last line needs no line end, unless the program was cut off in the middle of it. */
  finish(): void {
    this.take(this.pending, this.pendingSeconds);
  }

  private take(text: string, seconds: number): void {
    if (this.error !== undefined || !KEYWORD.test(text)) return;
    let line: Line;
    try {
      line = parseLine(text.replace(KEYWORD, ''));
    } catch (error) {
      this.error = `it printed an unreadable solution: ${messageOf(error)}`;
      return;
    }
    const verdict = check(this.given, line);
    if (!verdict.valid) this.error = `it printed a wrong solution: ${verdict.reason}`;
    if (!verdict.valid || verdict.stalls >= (this.trace.at(-1)?.[2] ?? Infinity)) return;

    this.trace.push([seconds, null, verdict.stalls]);
    const used = line.slice(0, this.instance.cars + verdict.stalls);
    this.line = formatLine(used.map((index) => (index === null ? null : this.instance.classes[index].id)));
  }
}
