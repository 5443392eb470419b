// An arena that is emptied at the start of each run. Searches allocate before their loops, never inside them. What a
// file reserves at its top level stays for all runs.

let top: usize = (__heap_base + 63) & ~63;
/** The end of the lists that stay. */
let bottom: usize = 0;

export function resetArena(): void {
  if (bottom == 0) bottom = (top + 63) & ~63;
  top = bottom;
}

/** An unchecked array that is only its address. */
@unmanaged
export class List<T> {
  [key: number]: T;

  @inline @operator('[]') get(index: i32): T {
    return load<T>(changetype<usize>(this) + ((<usize>index) << alignof<T>()));
  }

  @inline @operator('[]=') set(index: i32, value: T): void {
    store<T>(changetype<usize>(this) + ((<usize>index) << alignof<T>()), value);
  }

  @inline address(index: i32): usize {
    return changetype<usize>(this) + ((<usize>index) << alignof<T>());
  }

  @inline from(index: i32): List<T> {
    return changetype<List<T>>(this.address(index));
  }

  @inline copy(to: i32, source: List<T>, from: i32, count: i32): void {
    memory.copy(this.address(to), source.address(from), (<usize>count) << alignof<T>());
  }

  @inline swap(i: i32, j: i32): void {
    const held = this[i];
    this[i] = this[j];
    this[j] = held;
  }

  @inline clear(count: i32): void {
    memory.fill(this.address(0), 0, (<usize>count) << alignof<T>());
  }
}

export function none<T>(): List<T> {
  return changetype<List<T>>(0);
}

/** A list whose contents are left over from earlier runs. */
export function reserve<T>(count: i32): List<T> {
  const start = top;
  top = (start + ((<usize>count) << alignof<T>()) + 31) & ~15;
  const missing = <i32>(top >> 16) + 1 - memory.size();
  if (missing > 0 && memory.grow(missing) < 0) unreachable();
  return changetype<List<T>>(start);
}

export function zeros<T>(count: i32): List<T> {
  const list = reserve<T>(count);
  list.clear(count);
  return list;
}
