// Seeded models of the shapes that the engine has special rules for, small enough for brute force.

/** A seeded source of whole numbers from `min` to `max`. */
export function randomSource(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return (min, max) => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return min + Math.floor((((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32) * (max - min + 1));
  };
}

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const named = (prefix, items) => Object.fromEntries(items.map((item, index) => [`${prefix}${index}`, item]));
const pick = (draw, ...choices) => choices[draw(0, choices.length - 1)];
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

/** Amounts whose profit follows the weights closely, as in the hard public sets. Some are too large for single precision. */
function correlatedAmounts(draw, rows) {
  const size = pick(draw, 5, 30, 1000, 1e7, 1e12);
  const noise = pick(draw, 0, 1, Math.ceil(size / 10), size);
  const bonus = pick(draw, 0, Math.ceil(size / 10));
  const divisor = pick(draw, 1, 1, 1, 1, 10, 7);
  const lowest = pick(draw, 1, 1, 0, -size);
  return () => {
    const weights = times(rows, () => draw(lowest, size));
    const profit = Math.round(sum(weights) / rows) + bonus + draw(0, noise);
    return {
      f: profit / divisor,
      ...named(
        "r",
        weights.map((weight) => weight / divisor),
      ),
    };
  };
}

/** Limits around the totals of one variant: maxima when maximising and minima when minimising, and a few of both. */
function limitedAround(draw, rows, witness, variables) {
  const maximize = draw(0, 3) > 0;
  const limits = times(rows, (row) => {
    const total = sum(witness.map((amounts) => amounts[`r${row}`] ?? 0));
    const give = Math.round((Math.abs(total) * draw(0, 10)) / 100);
    if (draw(0, 7) === 0) return { min: total - give, max: total + give };
    return maximize ? { max: total + give } : { min: total - give };
  });
  return { [maximize ? "maximize" : "minimize"]: "f", limits: named("r", limits), variables: named("x", variables) };
}

export function knapsackModel(draw, rows = draw(1, 5)) {
  const items = times(draw(8, 12), correlatedAmounts(draw, rows));
  return limitedAround(
    draw,
    rows,
    items.filter(() => draw(0, 1)),
    items.map((each) => ({ max: 1, each })),
  );
}

export function tableModel(draw, rows = draw(1, 9)) {
  const amounts = correlatedAmounts(draw, rows);
  const tables = times(draw(3, 6), () => times(draw(2, 5), amounts));
  const variables = tables.map((lines) => ({ options: named("o", lines) }));
  if (draw(0, 2) === 0) variables.push({ min: draw(-3, 0), max: draw(1, 3), each: amounts() });
  return limitedAround(
    draw,
    rows,
    tables.map((lines) => pick(draw, ...lines)),
    variables,
  );
}

export function oneLimitModel(draw) {
  return pick(draw, knapsackModel, tableModel)(draw, 1);
}

/** Each job goes to one agent, or with some luck to none, and uses that agent's capacity alone. */
export function assignmentModel(draw) {
  const agents = draw(2, 4);
  const optional = draw(0, 3) === 0;
  const jobs = times(agents + optional > 3 ? 6 : 8, () => [
    ...times(agents, (agent) => ({ f: draw(10, 50), [`r${agent}`]: draw(5, 25) })),
    ...(optional ? [{ f: draw(0, 70) }] : []),
  ]);
  const capacity = () => ({ max: Math.round((jobs.length * draw(11, 18)) / agents) });
  const variables = named(
    "x",
    jobs.map((lines) => ({ options: named("o", lines) })),
  );
  return { [pick(draw, "minimize", "maximize")]: "f", limits: named("r", times(agents, capacity)), variables };
}

/** Binaries under overlapping rows that count them, only some of which say "one of". */
export function groupedModel(draw) {
  const model = knapsackModel(draw, draw(1, 2));
  const items = Object.values(model.variables);
  times(draw(1, 5), (group) => {
    const unit = pick(draw, 1, 1, 1, -1, 2.5);
    times(draw(2, 4), () => (pick(draw, ...items).each[`g${group}`] = unit));
    const [least, most] = pick(draw, [1, 1], [1, 1], [0, 1], [-9, 1.5], [0.5, 1], [1, 2], [0, 0], [-9, 1], [1.2, 1.8]);
    model.limits[`g${group}`] = unit > 0 ? { min: least * unit, max: most * unit } : { min: -most, max: -least };
  });
  return model;
}

/** Many short rows over binaries and a few small integers or tables: covers, packings, knapsacks and switches. */
export function sparseModel(draw) {
  const kinds = times(draw(9, 11), (index) => (index > 1 ? "binary" : pick(draw, "binary", "integer", "table")));
  const lines = kinds.map((kind) => times(kind === "table" ? 3 : 1, () => ({ f: draw(1, 40) })));
  const levels = kinds.map((kind) => (kind === "integer" ? draw(-1, 3) : draw(0, 1)));
  const limits = times(draw(9, 14), (row) => {
    const largest = pick(draw, 1, 1, 9, 40, 1e6);
    const members = new Set(times(draw(2, 6), () => draw(0, kinds.length - 1)));
    let total = 0;
    for (const member of members) {
      for (const line of lines[member]) line[`r${row}`] = draw(1, largest) * pick(draw, 1, 1, 1, -1);
      total += kinds[member] === "table" ? lines[member][0][`r${row}`] : lines[member][0][`r${row}`] * levels[member];
    }
    const give = draw(0, largest >> 1);
    return pick(
      draw,
      { max: total + give },
      { max: total + give },
      { min: total - give },
      { min: total - largest, max: total + give },
    );
  });
  const variables = kinds.map((kind, index) => {
    if (kind === "table") return { options: named("o", lines[index]) };
    return { min: kind === "integer" ? -1 : 0, max: kind === "integer" ? 3 : 1, each: lines[index][0] };
  });
  return { [pick(draw, "maximize", "minimize")]: "f", limits: named("r", limits), variables: named("x", variables) };
}

/** Intervals whose amounts share divisors, which a table and a short interval spoil until they are fixed. */
function divisorModel(draw) {
  const quantities = ["f", ...times(draw(1, 2), (row) => `r${row}`)];
  const divisors = quantities.map(() => draw(2, 7));
  const amounts = (make) => Object.fromEntries(quantities.map((name, at) => [name, make(divisors[at])]));
  const wide = times(2, () => ({ min: draw(-4, 2), max: draw(8, 14), each: amounts((step) => step * draw(-2, 5)) }));
  const odd = () => amounts(() => draw(-9, 20));
  const variables = [...wide, { max: 2, each: odd() }, { options: named("o", times(3, odd)) }];
  const limits = quantities.slice(1).map(() => {
    const total = draw(0, 120);
    return pick(draw, { max: total }, { equal: total }, { min: total, max: total + draw(1, 3) });
  });
  return { [pick(draw, "maximize", "minimize")]: "f", limits: named("r", limits), variables: named("x", variables) };
}

export const SHAPES = {
  knapsackModel,
  tableModel,
  oneLimitModel,
  assignmentModel,
  groupedModel,
  sparseModel,
  divisorModel,
};
