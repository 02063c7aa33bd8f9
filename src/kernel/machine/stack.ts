import { copyFloats, copyInts, Floats, Ints, newFloats, newInts } from "./arrays.js";

/** A longer array that starts with the first `used` items of another. */
export function longerFloats(items: Floats, used: i32, length: i32): Floats {
  const longer = newFloats(length);
  copyFloats(longer, 0, items, 0, used);
  return longer;
}

export function longerInts(items: Ints, used: i32, length: i32): Ints {
  const longer = newInts(length);
  copyInts(longer, 0, items, 0, used);
  return longer;
}

/** A set of items that is emptied in one step. A trail uses one to save an item only once between marks. */
export class Stamps {
  private readonly stamps: Floats;
  private now: f64 = 1;

  constructor(count: i32) {
    this.stamps = newFloats(count);
  }

  renew(): void {
    this.now++;
  }

  has(item: i32): boolean {
    return this.stamps[item] == this.now;
  }

  /** True the first time for each item. */
  // @inline
  claim(item: i32): boolean {
    const isFirst = this.stamps[item] != this.now;
    this.stamps[item] = this.now;
    return isFirst;
  }
}

/** A stack of numbers that doubles its room as needed. */
export class Stack {
  items: Floats = newFloats(64);
  size: i32 = 0;
  private capacity: i32 = 64;

  push(item: f64): void {
    this.reserve(1);
    this.put(item);
  }

  /** Makes room for so many calls of `put`, which together are quicker than those of `push`. */
  // @inline
  reserve(count: i32): void {
    if (this.size + count > this.capacity) this.grow(count);
  }

  // @inline
  put(item: f64): void {
    this.items[this.size++] = item;
  }

  // @inline
  pop(): f64 {
    return this.items[--this.size];
  }

  pushAll(source: Floats, count: i32): void {
    this.reserve(count);
    copyFloats(this.items, this.size, source, 0, count);
    this.size += count;
  }

  popAll(target: Floats, count: i32): void {
    this.size -= count;
    copyFloats(target, 0, this.items, this.size, count);
  }

  private grow(more: i32): void {
    this.capacity = 2 * (this.size + more);
    this.items = longerFloats(this.items, this.size, this.capacity);
  }
}
