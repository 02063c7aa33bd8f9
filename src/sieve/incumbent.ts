import { clearFloats, copyFloats, Floats, newFloats } from "../machine/arrays.js";
import { judge } from "../machine/judge.js";
import { Meter } from "../machine/meter.js";
import { greater, ROUNDING } from "../machine/scalars.js";
import { ABSOLUTE_TOLERANCE, OPTIMALITY, RELATIVE_TOLERANCE } from "../machine/tolerances.js";
import { Program } from "../relax/program.js";
import { Domains } from "./domains.js";
import { ACCEPTED, NO_BETTER } from "./signals.js";

/** The best solution so far. Every solution comes in through `offer`, which trusts nothing. */
export class Incumbent {
  readonly point: Floats;
  /** The variant that the host is asked about. */
  readonly candidate: Floats;
  /** How many solutions have been accepted. */
  count: i32 = 0;
  /** No variant with less profit than this is a better solution. */
  wanted: f64;
  /** The last accepted solution's. */
  profit: f64 = -Infinity;
  /** Whether the host collects solutions. It then judges each one, and says what is wanted. */
  keepsAll: boolean = false;
  /** More than the error in any variant's computed profit. */
  readonly error: f64;
  private readonly totals: Floats;
  /** The sum of the sizes of each row's terms, once it is needed for the variant on offer. */
  private readonly sizes: Floats;
  private hasSizes: boolean = false;
  private readonly program: Program;
  /** The box of the variant on offer. */
  private domains: Domains;

  constructor(
    domains: Domains,
    leastProfit: f64,
    private readonly meter: Meter,
  ) {
    const program = domains.program;
    const error = program.rounding[program.rowCount] * ((program.variableCount + 4) as f64);
    this.program = program;
    this.domains = domains;
    this.point = newFloats(program.variableCount);
    this.candidate = newFloats(program.variableCount);
    this.totals = newFloats(program.rowCount + 1);
    this.sizes = newFloats(program.rowCount);
    this.error = error;
    this.wanted = program.hasContinuous ? -Infinity : leastProfit - 2 * error;
  }

  /** From now on only more profit than this is wanted, or with `tiesCount`, as much. */
  demand(profit: f64, tiesCount: boolean): void {
    const program = this.program;
    let wanted = profit - 2 * this.error - ROUNDING * Math.abs(profit);
    if (program.profitStep > 0) wanted = program.roundDown(tiesCount ? profit - 1 : profit) + program.profitStep;
    else if (program.hasContinuous) wanted = profit + OPTIMALITY * (1 + program.sizeOf(profit));
    this.wanted = greater(this.wanted, wanted);
  }

  /** Takes the variant with a box's free variables at `point`, if it is feasible and better. */
  offer(domains: Domains, point: Floats): boolean {
    this.domains = domains;
    const program = this.program;
    if (!this.addUp(point) || this.totals[program.rowCount] < this.wanted) return false;
    for (let row = 0; row < program.rowCount; row++) {
      const excess = greater(program.rowMin[row] - this.totals[row], this.totals[row] - program.rowMax[row]);
      if (excess > 0 && !(program.hasContinuous && program.rounding[row] > 0 && excess <= this.toleranceOf(row, point)))
        return false;
    }
    this.complete(point);
    if ((this.keepsAll || (!program.isExact && !program.hasContinuous)) && this.ask() != ACCEPTED) return false;
    this.accept();
    return true;
  }

  /**
   * Whether a rough profit is the same all over the box and no better than the incumbent's. The margins cannot tell a
   * tie from a tiny gain, so without this every tied variant would be visited. Sound because a term that is 0 as a
   * double is truly 0, and the host compares exactly.
   */
  tiesThroughout(domains: Domains, point: Floats): boolean {
    const program = this.program;
    this.domains = domains;
    if (program.profitStep != 0 || this.keepsAll || program.hasContinuous) return false;
    for (let at = 0; at < domains.freeCount; at++) if (domains.earns(domains.free[at])) return false;
    if (!this.addUp(point)) return false;
    this.complete(point);
    const verdict = this.ask();
    if (verdict == ACCEPTED) this.accept();
    return verdict == ACCEPTED || verdict == NO_BETTER;
  }

  /** Half of what the host allows, which leaves room for its rounding. */
  private toleranceOf(row: i32, point: Floats): f64 {
    const program = this.program;
    const sizes = this.sizes;
    if (!this.hasSizes) {
      this.complete(point);
      clearFloats(sizes, 0, program.rowCount);
      for (let variable = 0; variable < program.variableCount; variable++) {
        const value = program.isTable[variable] ? (this.candidate[variable] as i32) : program.firstValue[variable];
        const times = program.isTable[variable] ? 1 : this.candidate[variable];
        for (
          let slot = program.firstSlot[variable], cell = program.firstCell[value];
          slot < program.firstSlot[variable + 1];
          slot++
        ) {
          sizes[program.slotRow[slot]] += Math.abs(times * program.cells[cell++]);
        }
      }
      this.hasSizes = true;
    }
    return (ABSOLUTE_TOLERANCE + RELATIVE_TOLERANCE * sizes[row]) / 2;
  }

  /** Whether the last variant offered was too poor to be looked at further. */
  get wasNoBetter(): boolean {
    return this.totals[this.program.rowCount] < this.wanted;
  }

  private ask(): i32 {
    this.meter.ticks += 5000 + 300 * (this.program.slotCount as f64);
    return judge();
  }

  private accept(): void {
    const program = this.program;
    copyFloats(this.point, 0, this.candidate, 0, program.variableCount);
    if (!this.keepsAll) this.demand(this.totals[program.rowCount], false);
    this.profit = this.totals[program.rowCount];
    this.count++;
  }

  /** False if the point is not a variant of the program. */
  private addUp(point: Floats): boolean {
    const program = this.program;
    const domains = this.domains;
    const totals = this.totals;
    this.hasSizes = false;
    copyFloats(totals, 0, domains.fixedUse, 0, program.rowCount + 1);
    this.meter.ticks += 15 * (domains.freeCount as f64);
    for (let at = 0; at < domains.freeCount; at++) {
      const variable = domains.free[at];
      const isContinuous = program.isContinuous[variable] != 0;
      if (isContinuous)
        point[variable] = Math.min(program.upper[variable], Math.max(program.lower[variable], point[variable]));
      const entry = point[variable];
      const isTable = program.isTable[variable] != 0;
      const least = isTable ? (program.firstValue[variable] as f64) : program.lower[variable];
      const most = isTable ? ((program.firstValue[variable + 1] - 1) as f64) : program.upper[variable];
      if (!(
        entry >= least &&
        entry <= most &&
        Math.abs(entry) < Infinity &&
        (isContinuous || entry == Math.floor(entry))
      ))
        return false;
      program.addEntry(variable, entry, 1, totals);
    }
    return true;
  }

  private complete(point: Floats): void {
    const domains = this.domains;
    this.meter.ticks += 3 * (this.program.variableCount as f64);
    for (let variable = 0; variable < this.program.variableCount; variable++) {
      this.candidate[variable] = domains.isFree(variable) ? point[variable] : domains.fixedAt(variable);
    }
  }
}
