// Reads the traces of many runs. Shards interleave, so a batch is read in the order of the disk, into one buffer.
import { getOrMake } from '../system/maps.js';
import { changed, RecordReader, type Place } from './journal.js';

const BATCH = { runs: 1 << 16, bytes: 3e7 };
/** Records that lie within this many bytes are read in one go. */
const STRIDE = 1 << 16;
/** Within a JSON string a quote is escaped, so this is always a key. */
const KEY = Buffer.from(',"trace":[');
const [OPEN, CLOSE] = Buffer.from('[]');

export class TraceBatch {
  size = 0;
  /** The points of all traces as JSON has them: `[0.1,0,3],[0.2,9,2]`. */
  text: Uint8Array = new Uint8Array();
  /** Per run, where its points start and end in `text`. */
  readonly starts = new Int32Array(BATCH.runs);
  readonly ends = new Int32Array(BATCH.runs);
  private readonly offsets = new Float64Array(BATCH.runs);
  private readonly lengths = new Int32Array(BATCH.runs);
  private readonly byFile = new Map<string, number[]>();
  private bytes = 0;

  get isFull(): boolean {
    return this.size === BATCH.runs || this.bytes >= BATCH.bytes;
  }

  add({ file, offset, length }: Place): void {
    getOrMake(this.byFile, file, () => []).push(this.size);
    this.offsets[this.size] = offset;
    this.lengths[this.size++] = length;
    this.bytes += length;
  }

  clear(): void {
    this.byFile.clear();
    this.size = this.bytes = 0;
  }

  /** The checksums were tested when the runs were first read, and a journal only grows. */
  read(): void {
    const { offsets, lengths } = this;
    const text = this.text.length < this.bytes ? (this.text = new Uint8Array(Math.ceil(1.1 * this.bytes))) : this.text;
    const reader = new RecordReader();
    let used = 0;
    try {
      for (const [file, own] of this.byFile) {
        own.sort((a, b) => offsets[a] - offsets[b]);
        for (let next = 0, end = 0; next < own.length;) {
          const offset = offsets[own[next]];
          while (end < own.length && offsets[own[end]] < offset + STRIDE) end++;
          const place = { file, offset, length: offsets[own[end - 1]] + lengths[own[end - 1]] - offset };
          for (const bytes = reader.bytesAt(place) as Buffer; next < end; next++) {
            const [from, to] = [offsets[own[next]] - offset, offsets[own[next]] - offset + lengths[own[next]]];
            let at = bytes.indexOf(KEY, from) + KEY.length;
            if (at < KEY.length || at >= to || bytes.length < to) changed(place);
            this.starts[own[next]] = used;
            for (let depth = 0; at < to && (depth > 0 || bytes[at] !== CLOSE); at++) {
              depth += Number(bytes[at] === OPEN) - Number(bytes[at] === CLOSE);
              text[used++] = bytes[at];
            }
            this.ends[own[next]] = used;
          }
        }
      }
    } finally {
      reader.close();
    }
  }
}
