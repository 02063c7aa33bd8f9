import { Floats, Ints, newFloats, newInts } from "../machine/arrays.js";
import { Heap } from "../machine/heap.js";
import { lowestBit, modulo } from "../machine/scalars.js";
import { CutPool } from "./cut-pool.js";
import { Rounding } from "./rounding.js";
import { Separator } from "./separator.js";
import { Sum } from "./sum.js";

/** So many words of 32 bits hold a line's columns, and as many again the rows that it is the sum of. */
const WORDS: i32 = 16;
const MOST_LINES: i32 = 32 * WORDS;
const LINE: i32 = 2 * WORDS + 1;
const MOST_DISTANCE: f64 = 0.9;

/**
 * Zero-half cuts. With each integer measured from its nearer end, a sum of exact rows may have an odd limit, and odd amounts
 * only on integers that are nearly at their ends. Half of it, rounded, then cuts the point off. Gaussian elimination modulo 2
 * only looks for such sums. Each is then added up and rounded as any other cut is.
 */
export class ParityCuts extends Separator {
  private readonly sum: Sum;
  private readonly ranking: Heap;
  /** A line has a bit for each odd column, one for each of its rows, and a last word that says whether its limit is odd. */
  private readonly lines: Ints = newInts(MOST_LINES * LINE);
  private readonly isPivot: Ints = newInts(MOST_LINES);
  private lineCount: i32 = 0;
  private columnCount: i32 = 0;
  /** The matrix's column, a slack for a row, that each bit stands for. */
  private readonly columns: Ints = newInts(2 * MOST_LINES);
  /** Each column's bit, plus one. */
  private readonly bitOf: Ints;
  private readonly distances: Floats = newFloats(2 * MOST_LINES);

  constructor(
    pool: CutPool,
    private readonly rounding: Rounding,
  ) {
    super(pool, false);
    const matrix = pool.ranges.tableau.matrix;
    this.sum = new Sum(pool.ranges);
    this.ranking = new Heap(matrix.columnCount + matrix.rowCapacity);
    this.bitOf = newInts(matrix.columnCount);
  }

  override separate(): void {
    // They seldom pay in a quick solve, and go on only while some are chosen.
    if (this.pool.zeal == 1 || this.misses > 1) return;
    const deadline = this.deadline();
    this.chooseRows();
    this.chooseColumns();
    for (let line = 0; line < this.lineCount; line++) this.write(line);
    for (let bit = 0; bit < this.columnCount; bit++) this.eliminate(bit);
    const ranking = this.ranking;
    ranking.size = 0;
    for (let line = 0; line < this.lineCount; line++)
      if (this.lines[line * LINE + 2 * WORDS]) ranking.append(this.distanceOf(line), line);
    for (ranking.arrange(); ranking.size > 0 && ranking.keys[0] < MOST_DISTANCE && this.meter.ticks < deadline;)
      this.offer(ranking.pop());
    for (let bit = 0; bit < this.columnCount; bit++) this.bitOf[this.columns[bit]] = 0;
  }

  /** The tightest exact rows that have a column off its ends. */
  private chooseRows(): void {
    const ranges = this.ranges;
    const rows = this.matrix.rows;
    const ranking = this.ranking;
    ranking.size = 0;
    for (let row = 0; row < this.tableau.program.rowCount; row++) {
      const slack = this.matrix.columnCount + row;
      if (ranges.unit[slack] == 0 || ranges.depthOf(slack) > MOST_DISTANCE * ranges.unit[slack]) continue;
      let at = rows.first[row];
      while (at < rows.first[row + 1] && ranges.depthOf(rows.index[at]) < 1e-6) at++;
      const isLoose = at == rows.first[row + 1];
      if (!isLoose || ranges.lower[slack] == ranges.upper[slack])
        ranking.append(ranges.depthOf(slack) / ranges.unit[slack] + (isLoose ? 1 : 0), slack);
    }
    this.meter.ticks += 4 * (rows.first[this.tableau.program.rowCount] as f64);
    this.lineCount = this.takeRanked(MOST_LINES);
  }

  /** Their odd columns, those furthest from their ends first. */
  private chooseColumns(): void {
    const rows = this.matrix.rows;
    const ranking = this.ranking;
    ranking.size = 0;
    for (let line = 0; line < this.lineCount; line++) {
      const row = this.columns[MOST_LINES + line] - this.matrix.columnCount;
      for (let at = rows.first[row]; at < rows.first[row + 1]; at++) {
        const column = rows.index[at];
        if (this.bitOf[column] != 0 || !isOdd(rows.entry[at] / this.matrix.rowScale[row])) continue;
        this.bitOf[column] = -1;
        ranking.append(-this.ranges.depthOf(column), column);
      }
      this.meter.ticks += 20 * ((rows.first[row + 1] - rows.first[row]) as f64);
    }
    for (let at = 0; at < ranking.size; at++) this.bitOf[ranking.items[at]] = 0;
    this.columnCount = this.takeRanked(0);
    for (let bit = 0; bit < this.columnCount; bit++) this.bitOf[this.columns[bit]] = bit + 1;
  }

  /** Gives the first of the ranked columns the bits from one on. Tells how many. */
  private takeRanked(from: i32): i32 {
    let count = 0;
    for (this.ranking.arrange(); this.ranking.size > 0 && count < MOST_LINES; count++) {
      const column = (this.columns[from + count] = this.ranking.pop());
      this.distances[from + count] = this.ranges.depthOf(column) / this.ranges.unit[column];
    }
    this.meter.ticks += 60 * (count as f64);
    return count;
  }

  private nearerEndOf(column: i32): f64 {
    const level = this.tableau.level[column];
    const lower = this.ranges.lower[column];
    const upper = this.ranges.upper[column];
    return upper - level < level - lower ? upper : lower;
  }

  private write(line: i32): void {
    const rows = this.matrix.rows;
    const lines = this.lines;
    const slack = this.columns[MOST_LINES + line];
    const row = slack - this.matrix.columnCount;
    const start = line * LINE;
    let total = this.nearerEndOf(slack);
    for (let word = 0; word < LINE; word++) lines[start + word] = 0;
    for (let at = rows.first[row]; at < rows.first[row + 1]; at++) {
      const bit = this.bitOf[rows.index[at]] - 1;
      if (!isOdd(rows.entry[at] / this.matrix.rowScale[row])) continue;
      total += rows.entry[at] * this.nearerEndOf(rows.index[at]);
      if (bit >= 0) lines[start + (bit >> 5)] = lines[start + (bit >> 5)] | (1 << bit);
    }
    lines[start + WORDS + (line >> 5)] = 1 << line;
    lines[start + 2 * WORDS] = isOdd(total / this.matrix.rowScale[row]) ? 1 : 0;
    this.isPivot[line] = 0;
  }

  /** Takes a column out of all lines but one, the tightest that has it, unless that row's slack is the greater loss. */
  private eliminate(bit: i32): void {
    const lines = this.lines;
    const word = bit >> 5;
    let pivot = 0;
    while (pivot < this.lineCount && (this.isPivot[pivot] || !(lines[pivot * LINE + word] & (1 << bit)))) pivot++;
    this.meter.ticks += 2 * (this.lineCount as f64);
    if (pivot == this.lineCount || this.distances[MOST_LINES + pivot] > this.distances[bit] + 1e-6) return;
    this.isPivot[pivot] = 1;
    for (let line = 0; line < this.lineCount; line++) {
      if (line == pivot || !(lines[line * LINE + word] & (1 << bit))) continue;
      for (let at = 0; at < LINE; at++) lines[line * LINE + at] = lines[line * LINE + at] ^ lines[pivot * LINE + at];
      this.meter.ticks += LINE as f64;
    }
  }

  /** How far a line's odd columns are from their ends, and a trifle for each, since short cuts are better. */
  private distanceOf(line: i32): f64 {
    let distance: f64 = 0;
    for (let word = 0; word < 2 * WORDS && distance < MOST_DISTANCE; word++)
      for (let bits = this.lines[line * LINE + word]; bits != 0; bits &= bits - 1)
        distance += 1e-4 + this.distances[32 * word + lowestBit(bits)];
    this.meter.ticks += 100;
    return distance;
  }

  private offer(line: i32): void {
    this.sum.clear();
    for (let word = WORDS; word < 2 * WORDS; word++) {
      for (let bits = this.lines[line * LINE + word]; bits != 0; bits &= bits - 1) {
        const row = this.columns[32 * word + lowestBit(bits)] - this.matrix.columnCount;
        this.addRow(this.sum, row, 1 / this.matrix.rowScale[row]);
      }
    }
    this.meter.ticks += 30 * (this.sum.count as f64);
    if (this.rounding.load(this.sum, true) && this.rounding.writeRounded(2, this.cut)) this.pool.offer(this.cut);
  }
}

function isOdd(number: f64): boolean {
  return modulo(number, 2) != 0;
}
