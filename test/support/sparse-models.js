// Seeded models of many short rows and no tables, which the tree searches. `size` is about their count of integers.
import { Draft, ones, pick, sum, times } from "./draft.js";
import { some } from "./sketch.js";

/** Clauses and short knapsacks over binaries and two small integers. One variant meets nearly all of them. */
export function clauseModel(draw, size) {
  const draft = new Draft(pick(draw, "minimize", "maximize"));
  const items = times(size, (at) => {
    const min = at < 2 ? draw(-2, 0) : 0;
    const max = min + (at < 2 ? 2 : 1);
    return { variable: draft.integer(draw(-9, 30), { min, max }), witness: draw(min, max) };
  });
  times(draw(size, 3 * size), () => {
    const largest = pick(draw, 1, 1, 5, 20);
    const terms = some(draw, items, draw(3, 6)).map((item) => [pick(draw, 1, -1) * draw(1, largest), item]);
    const total = sum(terms.map(([amount, { witness }]) => amount * witness));
    const give = draw(0, 99) === 0 ? -1 : draw(largest >> 1, 2 * largest);
    draft.limit(
      terms.map(([amount, { variable }]) => [amount, variable]),
      pick(draw, { max: total + give }, { min: total - give }, { min: total - 2 * largest, max: total + give }),
    );
  });
  return draft.model;
}

/** Knapsacks that each hold half of the items, whose profits follow their weights, so that the proof takes many splits. */
export function packingModel(draw, size) {
  const draft = new Draft("maximize");
  const items = times(size, () => draft.binary(draw(0, 20)));
  times(draw(4, 7), () => {
    const terms = some(draw, items, size >> 1).map((item) => [draw(10, 60), item]);
    for (const [weight, item] of terms) item.each.goal += weight;
    const half = sum(terms.map(([weight]) => weight)) >> 1;
    draft.limit(terms, pick(draw, { max: half }, { min: half - 25, max: half }));
  });
  return draft.model;
}

/** A flow with a price, which only a paid switch lets through. */
function switchedFlow(draft, draw, capacity, continuous) {
  const flow = draft.integer(draw(0, 4), { continuous, ...((!continuous || draw(0, 1)) && { max: capacity }) });
  const key = draft.integer(draw(5, 40), { max: pick(draw, 1, 1, 1, 2) });
  draft.limit([...ones([flow]), [-capacity, key]], { max: 0 });
  return flow;
}

/** Arcs with fixed charges carry what the nodes ask for from a source. */
export function fixedChargeModel(draw, size, continuous = true) {
  const draft = new Draft();
  const nodes = times(Math.ceil(size / 2), () => []);
  times(size, (arc) => {
    const to = arc % nodes.length;
    const from = arc < nodes.length ? draw(-1, to - 1) : draw(-1, nodes.length - 1);
    const flow = switchedFlow(draft, draw, continuous ? draw(6, 30) : draw(2, 4), continuous);
    nodes[to].push([1, flow]);
    if (from >= 0 && from !== to) nodes[from].push([-pick(draw, 1, 1, 1, 2), flow]);
  });
  for (const terms of nodes)
    draft.limit(terms, { [pick(draw, "equal", "equal", "min")]: continuous ? draw(0, 12) / 2 : draw(0, 2) });
  return draft.model;
}

/** Each period's demand is met from a lot with a setup cost, from stock, or in some models late. */
export function lotSizingModel(draw, size) {
  const draft = new Draft();
  const allowsDelay = draw(0, 2) === 0;
  let carried = [];
  times(size, (period) => {
    const lot = switchedFlow(draft, draw, pick(draw, 12, 20, 100), true);
    const kept = [[1, draft.real(draw(1, 3), pick(draw, {}, { max: 15 }))]];
    if (allowsDelay && period < size - 1) kept.push([-1, draft.real(draw(2, 6))]);
    const leaving = kept.map(([amount, variable]) => [-amount, variable]);
    draft.limit([[1, lot], ...carried, ...leaving], { equal: draw(0, 90) / 10 });
    carried = kept;
  });
  return draft.model;
}

/** Items that each imply the switch of their group, under knapsacks that they share. */
export function implicationModel(draw, size) {
  const draft = new Draft("maximize");
  const keys = times(Math.ceil(size / 4), () => draft.binary(-draw(10, 60)));
  const items = times(size - keys.length, () => draft.binary(draw(10, 40)));
  keys.forEach((key, group) => {
    const own = items.filter((_, at) => at % keys.length === group);
    for (const terms of draw(0, 1) ? [own] : own.map((item) => [item]))
      draft.limit([...ones(terms), [-terms.length, key]], { max: 0 });
  });
  times(draw(1, 3), () =>
    draft.limit(
      some(draw, items, draw(items.length >> 1, items.length)).map((item) => [draw(3, 12), item]),
      { max: draw(8, 2 * size) },
    ),
  );
  return draft.model;
}

/** Rows of a few binaries, each to have an odd or an even total, or at most one taken. Rounding halves of their sums cuts deep. */
export function parityModel(draw, size) {
  const draft = new Draft(pick(draw, "minimize", "maximize"));
  const items = times(size, () => draft.binary(draw(1, 9)));
  times(3, () => {
    const pairs = draft.integer(0, { max: 2 });
    draft.limit([...ones(some(draw, items, draw(3, 5))), [-2, pairs]], { equal: draw(0, 1) });
  });
  times(size, () => draft.limit(ones(some(draw, items, draw(2, 3))), pick(draw, { max: 1 }, { max: 2 }, { min: 1 })));
  return draft.model;
}

/** One or two demands that are met on `size` days, each with a capacity that costs something to open. */
export function capacityModel(draw, size, continuous = false) {
  const draft = new Draft();
  const days = times(size, () => times(3, () => draft.integer(draw(0, 2), { max: continuous ? 4.5 : 1, continuous })));
  for (const day of days) {
    const sign = pick(draw, 1, -1);
    const uses = day.map((slot) => [sign * pick(draw, 1, 1, 1, 2), slot]);
    draft.limit([...uses, [-sign * draw(2, 3), draft.binary(draw(5, 9))]], sign > 0 ? { max: 0 } : { min: 0 });
  }
  draft.limit(ones(days.flat()), { [pick(draw, "min", "equal")]: draw(3, 5) });
  if (draw(0, 1)) draft.limit(ones(days.flatMap((day) => day.slice(1))), { min: draw(1, 3) });
  return draft.model;
}

/** Jobs with release times on one machine. A binary orders each pair by a big M, and some ends are in the objective. */
export function sequencingModel(draw, size) {
  const draft = new Draft();
  const unit = pick(draw, 1, 1, 0.5);
  const jobs = times(size, () => ({
    start: draft.integer(draw(0, 3), { continuous: true, min: draw(0, 9), ...(draw(0, 1) && { max: 60 }) }),
    time: unit * draw(1, 9),
  }));
  jobs.forEach((one, at) =>
    jobs.slice(0, at).forEach((other) => {
      const isFirst = draft.binary(0);
      draft.limit(
        [
          [1, other.start],
          [-1, one.start],
          [-100, isFirst],
        ],
        { min: one.time - 100 },
      );
      draft.limit(
        [
          [1, one.start],
          [-1, other.start],
          [100, isFirst],
        ],
        { min: other.time },
      );
    }),
  );
  return draft.model;
}
