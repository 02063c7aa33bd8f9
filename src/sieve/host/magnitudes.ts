import { OtsevError, quote } from "../../model/errors.js";
import { hasContinuous, isLimited, type Problem } from "../../model/problem.js";

const SMALLEST_AMOUNT = 1e-18;
const LARGEST_AMOUNT = 1e15;

/** With continuous variables the simplex is trusted, and past these sizes its tolerances take real amounts for noise. */
export function refuseExtremeAmounts(problem: Problem): void {
  if (!hasContinuous(problem)) return;
  const { amounts, entryQuantities, firstColumn, firstEntry } = problem;
  for (let variable = 0; variable < problem.kinds.length; variable++) {
    for (let entry = firstEntry[firstColumn[variable]]; entry < firstEntry[firstColumn[variable + 1]]; entry++) {
      const size = Math.abs(amounts.near[entry]);
      if (size >= SMALLEST_AMOUNT && size <= LARGEST_AMOUNT) continue;
      const quantity = entryQuantities[entry];
      if (size === 0 || !isLimited(problem, quantity)) continue;
      const amount = `the amount of ${quote(problem.variableNames[variable])} in ${quote(problem.quantityNames[quantity])}`;
      const fault =
        size < SMALLEST_AMOUNT ? "under 1e-18; write 0, or change its units" : "over 1e15; change its units";
      throw new OtsevError("unsupported", `with continuous variables, ${amount} cannot be of a size ${fault}`);
    }
  }
}
