// Reads what an outside program prints: it times and checks each solution, and keeps a capped log.
import { StringDecoder } from 'node:string_decoder';
import { stripVTControlCharacters } from 'node:util';
import { CounterSet } from '../../../solver/counters.js';
import { costsOfSequence, judge } from '../../../solver/problem/checker.js';
import { dayOf, sequenceOfIdents } from '../../../solver/problem/day.js';
import { InvalidError, messageOf } from '../../../solver/problem/errors.js';
import {
  afterKeyword,
  formatSequence,
  identsIn,
  parseSequence,
} from '../../../solver/problem/formats/sequence-text.js';
import { renumbered } from '../../../solver/problem/formats/write.js';
import type { Instance, Sequence } from '../../../solver/problem/instance.js';
import { LIMITS } from '../../../solver/problem/limits.js';
import { isWithin } from '../../../solver/timekeeper.js';
import { redactBytes, type Redact } from '../../folder/redact-files.js';
import type { TracePoint } from '../../store/record.js';
import type { Observation, Terms } from '../../store/referee.js';

/** The log keeps this much of the start of the output, and as much of its end. */
const LOG_PART = 32 * 1024;
const CHECKING_MS = 0.5;
/** In bytes. A program that floods its output is held up after all. */
const MOST_BACKLOG = 2 ** 23;
/** The manual's own form. In any other, a text that is far from a sequence may be a message, such as "Solution 3, 2 s". */
const PLAIN_FORM = /^\s*solution(?=\s+[\d-]|\s*$)/;
const COUNT_LINE = /^\s*count\s+(\S+)\s+([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)\s*$/i;
const NO_SOLUTION = /\b(no|not|none|unknown)\b/i;

const excerpt = (text: string): string => JSON.stringify(text.length > 80 ? `${text.slice(0, 80)}…` : text);

interface Arrival {
  readonly text: string;
  readonly seconds: number;
  /** How long it may have lain in the pipe before that. */
  readonly unread: number;
}

export class Listener {
  error?: string;
  /** Called once the output has decided the run, by a wrong sequence or by the goal. */
  onDecided?: () => void;
  private readonly trace: TracePoint[] = [];
  private readonly counters = new CounterSet();
  private sequence?: Sequence;
  private unread = 0;
  /** The lines that are timed and not yet checked. Reading comes first, so that checking holds up no program. */
  private backlog: Arrival[] = [];
  private checked = 0;
  private backlogLength = 0;
  private readonly given: Instance;
  private readonly decoder = new StringDecoder();
  private pending: Arrival = { text: '', seconds: 0, unread: 0 };
  private head = '';
  private tail = '';
  private size = 0;
  private hasOutput = false;
  private solutionOnStderr = false;
  /** Why a count was dropped. It is no error, since a program may print such lines for other reasons. */
  private droppedCount?: string;
  /** The first text that started like a solution, and was taken for a message. */
  private nearMiss?: { readonly text: string; readonly error: string };

  constructor(
    private readonly instance: Instance,
    private readonly terms: Terms,
    private readonly redact: Redact,
  ) {
    this.given = renumbered(instance);
  }

  readStderr(chunk: Buffer): void {
    this.solutionOnStderr ||= /^\s*solution[\s:=[(]+\d/im.test(chunk.toString('latin1'));
    this.log(chunk);
  }

  private log(chunk: Buffer): void {
    const text = chunk.toString('latin1');
    const room = LOG_PART - this.head.length;
    this.head += text.slice(0, room);
    this.tail = (this.tail + text.slice(room)).slice(-LOG_PART);
    this.size += chunk.length;
  }

  logContent(): Uint8Array {
    const cut = this.size - this.head.length - this.tail.length;
    const kept = this.head + (cut > 0 ? `\n[${cut} bytes left out]\n` : '') + this.tail;
    return redactBytes(Buffer.from(kept, 'latin1'), this.redact);
  }

  readStdout(chunk: Buffer, seconds: number, unread: number): void {
    this.log(chunk);
    this.hasOutput = true;
    const [first, ...others] = this.decoder.write(chunk).split(/[\r\n]/);
    const { text: begun } = this.pending;
    const texts = [begun.length < LIMITS.fileBytes ? begun + first : begun, ...others];
    const arrivals = texts.map((text) => ({ text, seconds, unread }));
    this.pending = arrivals.pop() as Arrival;
    if (this.backlog.length === 0 && arrivals.length > 0) setImmediate(() => this.catchUp(CHECKING_MS));
    for (const arrival of arrivals) this.backlog.push(arrival);
    if ((this.backlogLength += chunk.length) > MOST_BACKLOG) this.catchUp();
  }

  /** Checks the lines that have arrived, for so long at a time. */
  catchUp(milliseconds = Infinity): void {
    const deadline = performance.now() + milliseconds;
    while (this.checked < this.backlog.length) {
      if (performance.now() > deadline) return void setImmediate(() => this.catchUp(milliseconds));
      this.take(this.backlog[this.checked++]);
      const cost = this.trace.at(-1)?.[2] ?? Infinity;
      if (this.error === undefined && cost > (this.terms.lowerBound ?? 0)) continue;
      this.onDecided?.();
      this.onDecided = undefined;
    }
    [this.backlog, this.checked, this.backlogLength] = [[], 0, 0];
  }

  found(): Pick<Observation, 'trace' | 'counters' | 'line' | 'costs' | 'unread'> {
    const { instance, sequence, trace, unread } = this;
    const best = sequence && {
      line: formatSequence(sequence),
      costs: costsOfSequence(instance, sequence, this.terms.objective),
    };
    return { trace, counters: this.counters.toObject(), unread, ...best };
  }

  /** Returns what its author should know. A last line needs no line end, unless the program was cut off. */
  finish(cutOff: boolean): string | undefined {
    this.catchUp();
    if (!cutOff) this.take(this.pending);
    const hasNoSequence = this.trace.length === 0;
    if (this.nearMiss) {
      if (hasNoSequence && !NO_SOLUTION.test(this.nearMiss.text)) this.error ??= this.nearMiss.error;
      return `printed ${excerpt(this.nearMiss.text)}, which starts like a solution and was not read as one`;
    }
    if (cutOff && afterKeyword(this.pending.text) !== undefined) {
      return 'was stopped with a solution that had no line end yet, which does not count';
    }
    if (!hasNoSequence && !this.sequence) {
      return 'printed its first sequence only after the time limit, so it needs a shorter limit of its own';
    }
    if (!hasNoSequence) return this.droppedCount && `printed a count that was dropped: ${this.droppedCount}`;
    if (this.solutionOnStderr) return 'printed its solution to standard error, but only standard output is read';
    const what = this.hasOutput ? 'no line that starts with "solution"' : 'nothing';
    return `printed ${what}${cutOff ? ' before it was stopped, and may need to flush its output' : ''}; see logs/`;
  }

  private take({ text: printed, seconds, unread }: Arrival): void {
    const text = stripVTControlCharacters(printed);
    const [, counter, amount] = COUNT_LINE.exec(text) ?? [];
    if (counter) this.droppedCount = [this.droppedCount, this.counters.add(counter, Number(amount))].find(Boolean);
    const rest = afterKeyword(text);
    if (this.error !== undefined || rest === undefined) return;
    const refuse = (kind: string, cause: string): void => {
      const shown = this.redact(text.trim());
      // A cause quotes words of the line, which may be parts of a secret.
      const error = `it printed ${kind} solution, ${excerpt(shown)}${shown === text.trim() ? `: ${cause}` : ''}`;
      const nearlyWhole =
        ((this.given.day ? identsIn(rest) : rest.match(/\d+/g))?.length ?? 0) >= this.instance.cars - 1;
      if (PLAIN_FORM.test(text) || nearlyWhole) this.error = error;
      else this.nearMiss ??= { text: shown, error };
    };
    let parsed: Sequence;
    try {
      parsed = this.given.day ? sequenceOfIdents(dayOf(this.given), identsIn(rest)) : parseSequence(rest);
    } catch (error) {
      return refuse(error instanceof InvalidError ? 'a wrong' : 'an unreadable', messageOf(error));
    }
    const checked = judge(this.given, parsed, this.terms.objective);
    if (!checked.valid) return refuse('a wrong', checked.reason);
    if (checked.cost >= (this.trace.at(-1)?.[2] ?? Infinity)) return;

    this.trace.push([seconds, null, checked.cost]);
    this.unread = unread;
    if (!isWithin(this.terms, seconds, null)) return;
    this.sequence = checked.line.map((index) => (index === null ? null : this.instance.classes[index].id));
  }
}
