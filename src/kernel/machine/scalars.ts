export { greater, lesser, lowestBit, highestBit, lowProduct } from "./instructions.js";

/** Eight times the relative error of one operation on doubles. */
export const ROUNDING: f64 = 8.881784197001252e-16;

/** What is left of a number after the greatest multiple of another. The operator would add a library routine. */
// @inline
export function modulo(number: f64, divisor: f64): f64 {
  return number - divisor * Math.floor(number / divisor);
}

/** The greatest common divisor of whole numbers below 2^51, where the quotient's floor is exact. */
export function gcd(a: f64, b: f64): f64 {
  a = Math.abs(a);
  b = Math.abs(b);
  while (b != 0) {
    const rest = modulo(a, b);
    a = b;
    b = rest;
  }
  return a;
}

/** A number in [0, 1) that depends on `index` alone and looks random. */
export function scatter(index: i32): f64 {
  const turns = (index as f64) * 0.6180339887498949;
  const fraction = turns - Math.floor(turns);
  const stirred = fraction * fraction * 7919;
  return stirred - Math.floor(stirred);
}
