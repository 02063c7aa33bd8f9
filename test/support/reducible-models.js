// Small models with something in them for each reduction of presolve.
import { pick, Sketch, some, times } from "./sketch.js";

const intervalsOf = (sketch) => sketch.variables.filter(({ spec }) => !spec.options);
const integersOf = (sketch) => intervalsOf(sketch).filter(({ spec }) => !spec.continuous);
const anyOf = (sketch, count) => some(sketch.draw, sketch.variables, count);

/** At least so many binaries, made if need be. */
function binariesOf(sketch, count) {
  const known = integersOf(sketch).filter(({ spec }) => spec.min === 0 && spec.max === 1);
  return [...some(sketch.draw, known, count), ...times(Math.max(0, count - known.length), () => sketch.binary())];
}

/** A continuous variable that a row of integers makes whole where the row is tight. */
function wholeRow(sketch, variable, kind) {
  const unit = sketch.amount(2);
  const others = some(sketch.draw, integersOf(sketch), 3);
  sketch.row(
    [[variable, unit], ...others.map((other) => [other, pick(sketch.draw, unit, unit, unit, 1) * sketch.amount(3)])],
    kind,
  );
}

/** By the name of the reduction that each is meant for: what to add to a sketch. */
export const PATTERNS = {
  fixedVariables(sketch) {
    const value = sketch.draw(-3, 3);
    sketch.anyRow([...anyOf(sketch, 2), sketch.interval(value, value)]);
  },
  singletonRows: (sketch) => sketch.anyRow(anyOf(sketch, 1)),
  redundantRows: (sketch) => sketch.anyRow(anyOf(sketch, 2), { min: -sketch.draw(0, 20), max: sketch.draw(0, 20) }),
  dualFixing: (sketch) => sketch.anyRow([...anyOf(sketch, 2), sketch.integer()], pick(sketch.draw, "min", "max")),
  substitution(sketch) {
    const unit = sketch.amount(2);
    const others = anyOf(sketch, sketch.draw(1, 3)).map((other) => [other, unit * sketch.amount(2)]);
    const own = sketch.draw(0, 1) ? sketch.integer() : sketch.interval(-4, 4);
    sketch.row([[own, unit], ...others], "equal");
    if (sketch.draw(0, 1)) sketch.anyRow([own, ...others.slice(1).map(([other]) => other)]);
  },
  bounds: (sketch) => sketch.anyRow([...anyOf(sketch, 2), sketch.interval(-2, 4)]),
  coefficients(sketch) {
    const others = anyOf(sketch, 2).map((other) => [other, sketch.amount(3)]);
    sketch.row([[sketch.discrete(), sketch.amount(60)], ...others], pick(sketch.draw, "min", "max"));
  },
  parallelRows(sketch) {
    const terms = some(sketch.draw, intervalsOf(sketch), 3).map((variable) => [variable, sketch.amount()]);
    for (const factor of [sketch.amount(3), sketch.amount(4)])
      sketch.row(terms.map(([variable, amount]) => [variable, factor * amount]));
  },
  parallelColumns(sketch) {
    const [original] = some(sketch.draw, intervalsOf(sketch), 1);
    const { spec } = Object.assign(sketch.copy(original), { witness: 0 });
    [spec.min, spec.max] = [-sketch.draw(0, 1), sketch.draw(1, 2)];
  },
  dominatedColumns(sketch) {
    const pair = times(2, () => sketch.binary());
    const side = pick(sketch.draw, 1, -1);
    sketch.row(
      pair.map((one) => [one, side]),
      pick(sketch.draw, { equal: side }, side > 0 ? { min: 1 } : { max: -1 }),
    );
    sketch.anyRow([...pair, ...integersOf(sketch).slice(0, 1)], pick(sketch.draw, "min", "max"));
  },
  reachableTotals(sketch) {
    const terms = [...binariesOf(sketch, 2), sketch.binary()].map((one) => [one, sketch.draw(3, 19)]);
    const side = pick(sketch.draw, 1, -1);
    const total = terms.reduce((sum, [{ witness }, amount]) => sum + witness * amount, 0);
    const [min, max] = [side * total - sketch.draw(0, 4), side * total + sketch.draw(1, 4)];
    sketch.row(
      terms.map(([one, amount]) => [one, side * amount]),
      pick(sketch.draw, { min }, { max }, { max }, { min, max }, { min, max }, { equal: max }),
    );
  },
  probing(sketch) {
    const [binaries, [other]] = [binariesOf(sketch, 3), some(sketch.draw, intervalsOf(sketch), 1)];
    for (let count = sketch.draw(2, 4); count > 0; count--) {
      const members = new Set([...some(sketch.draw, binaries, sketch.draw(1, 2)), other]);
      sketch.anyRow([...members], pick(sketch.draw, "min", "max"));
    }
  },
  cliques(sketch) {
    // A literal is a binary, and 1 if it holds when that is taken or -1 if when it is not.
    const literals = binariesOf(sketch, sketch.draw(3, 5)).map((one) => [
      one,
      one.witness && sketch.draw(0, 3) ? -1 : 1,
    ]);
    for (let count = sketch.draw(3, 6); count > 0; count--) {
      const terms = some(sketch.draw, literals, pick(sketch.draw, 2, 2, 3));
      sketch.row(terms, { max: 1 - terms.filter(([, sign]) => sign < 0).length });
    }
  },
  switches(sketch) {
    const key = Object.assign(sketch.binary(), { witness: 1 });
    const members = times(3, () => sketch.interval(sketch.draw(0, 9) ? 0 : -1, sketch.draw(1, 2)));
    const side = pick(sketch.draw, 1, -1);
    const terms = [[key, -side * sketch.draw(3, 9)], ...members.map((one) => [one, side * sketch.draw(1, 2)])];
    sketch.row(terms, side > 0 ? { max: sketch.draw(0, 9) ? 0 : 1 } : { min: 0 });
    sketch.anyRow(some(sketch.draw, members, 2));
    sketch.row(
      members.map((one) => [one, sketch.draw(1, 3)]),
      { max: sketch.draw(3, 4) },
    );
    sketch.row(
      [
        [key, 2],
        [members[0], -1],
        [sketch.binary(), 1],
      ],
      { max: 1 },
    );
    for (const { spec } of members) spec.each.f = pick(sketch.draw, 1, -1) * sketch.draw(1, 9);
  },
  symmetry(sketch) {
    const { draw } = sketch;
    const [binCount, itemCount] = pick(draw, [2, 2], [2, 3], [3, 2]);
    const items = times(itemCount, () => {
      const [bins, profit] = [times(binCount, () => sketch.binary()), draw(-4, 9)];
      for (const { spec } of bins) spec.each.f = draw(0, 19) ? profit : profit + 1;
      sketch.row(
        bins.map((one) => [one, 1]),
        pick(draw, { equal: 1 }, { equal: 1 }, { max: 1 }),
      );
      return { bins, weight: draw(1, 6) };
    });
    const [room, shared] = [draw(5, 9), some(draw, intervalsOf(sketch).slice(0, 1), draw(0, 1))];
    times(binCount, (bin) => {
      const terms = items.map(({ bins, weight }) => [bins[bin], draw(0, 19) ? weight : weight + 2]);
      sketch.row([...terms, ...shared.map((one) => [one, -1])], { max: draw(0, 9) ? room : room - 3 });
    });
  },
  impliedIntegers: (sketch) => wholeRow(sketch, sketch.continuous(), "equal"),
  wholeObjective(sketch) {
    const longest = sketch.continuous();
    times(2, () => wholeRow(sketch, longest, pick(sketch.draw, "min", "max")));
    if (sketch.draw(0, 1)) return;
    const [earlier, unit] = [sketch.continuous(), sketch.amount(2)];
    const others = some(sketch.draw, integersOf(sketch), 1).map((other) => [other, unit * sketch.amount(3)]);
    sketch.row([[longest, unit], [earlier, pick(sketch.draw, -1, -1, -1, 1, -2) * unit], ...others]);
  },

  /** Some are near misses: a deviation that costs or starts above 0, a shared cap, or a cap that can bind at 0. */
  deviations(sketch) {
    const { draw } = sketch;
    const rarely = (usual, other) => (draw(0, 9) ? usual : other);
    const worst = sketch.interval(rarely(0, -2), 30, { continuous: true });
    const pair = times(2, () => sketch.interval(rarely(0, 1), pick(draw, 2, 30, 30), { continuous: true }));
    const terms = anyOf(sketch, 3)
      .filter((other) => !pair.includes(other))
      .map((other) => [other, sketch.amount()]);
    for (const { lines } of pair) lines[0].f = rarely(0, 1);
    worst.witness = 30;
    sketch.row([...terms, [pair[0], draw(1, 2)], [pair[1], rarely(-1, 1) * pick(draw, 1, 0.5)]], "equal");
    pair.forEach((deviation, at) => {
      const sign = pick(draw, 1, -1);
      const name = `cap${Object.keys(sketch.limits).length}`;
      sketch.limits[name] = { [sign > 0 ? "max" : "min"]: sign * rarely(draw(0, 1), -1) };
      deviation.lines[0][name] = sign * draw(1, 2);
      worst.lines[0][name] = -sign;
      if (rarely(false, true)) pair[1 - at].lines[0][name] = sign;
    });
  },
};

/** These reductions change only continuous variables. */
export const FOR_CONTINUOUS = ["impliedIntegers", "wholeObjective", "deviations"];

/** `kind` is "finite", "mixed" for continuous variables, or "open" for those and missing bounds. */
export function reducibleModel(draw, kind, pattern) {
  const sketch = new Sketch(draw);
  const names = Object.keys(PATTERNS).filter((name) => kind !== "finite" || !FOR_CONTINUOUS.includes(name));
  sketch.integer();
  times(draw(1, 2), () => sketch.discrete());
  if (kind !== "finite") times(draw(kind === "mixed" ? 1 : 0, 2), () => sketch.continuous());
  times(draw(0, 2), () => sketch.anyRow(anyOf(sketch, draw(2, 4))));
  for (const name of [...some(draw, names, draw(0, 1)), pattern ?? pick(draw, ...names)]) PATTERNS[name](sketch);
  for (const { spec } of kind === "open" ? some(draw, intervalsOf(sketch), draw(1, 3)) : []) {
    if (draw(0, 2) > 0) spec.max = Infinity;
    if (draw(0, 2) === 0) spec.min = -Infinity;
  }
  return sketch.finish();
}
