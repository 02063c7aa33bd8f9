import { modulo } from "./scalars.js";

const MODULUS: f64 = 2147483647;

/** Lehmer's generator. Its products are exact in doubles, so every build draws the same numbers from a seed. */
export class Random {
  private state: f64 = 1;

  constructor(seed: f64) {
    this.reseed(seed);
  }

  reseed(seed: f64): void {
    const mixed = Math.floor(modulo(Math.abs(seed), 1e9)) * 1000003 + 12345;
    this.state = 1 + modulo(mixed, MODULUS - 1);
  }

  /** A number above 0 and below 1. */
  next(): f64 {
    const product = this.state * 48271;
    this.state = modulo(product, MODULUS);
    return this.state / MODULUS;
  }

  below(count: i32): i32 {
    return Math.floor(this.next() * (count as f64)) as i32;
  }
}
