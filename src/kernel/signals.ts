// What the kernel and its host say to each other.

// The arrays of the source, in the order that the host fills them.
export const KINDS: i32 = 0;
export const FIRST_COLUMN: i32 = 1;
export const FIRST_ENTRY: i32 = 2;
export const ENTRY_QUANTITIES: i32 = 3;
export const ROUGH: i32 = 4;
export const LOWER: i32 = 5;
export const UPPER: i32 = 6;
export const AMOUNTS: i32 = 7;
export const MIN: i32 = 8;
export const MAX: i32 = 9;
export const SCALE: i32 = 10;
export const SUGGESTION: i32 = 11;

/** Small enough for a residue times a few dozen to be exact. */
export const RESIDUE_MODULUS: f64 = 70368744177664;

// What compiling comes to.
export const READY: i32 = 0;
export const NO_VARIANT: i32 = 1;
export const NEEDS_BOUNDS: i32 = 2;
export const NEEDS_SMALLER_NUMBERS: i32 = 3;
export const TOO_LARGE: i32 = 4;
/** One stage is done; call again. */
export const COMPILING: i32 = 5;
/** A problem with no more entries than this is compiled in one call. */
export const QUICK_ENTRIES: i32 = 100000;

// The figures of a search.
export const SOLUTIONS: i32 = 0;
export const BOUND: i32 = 1;
export const ROUNDS: i32 = 2;
export const NODES: i32 = 3;
export const PIVOTS: i32 = 4;
export const STATES: i32 = 5;
export const TICKS: i32 = 6;
export const IS_ENDLESS: i32 = 7;
export const HAS_DOUBTS: i32 = 8;
export const PROFIT_STEP: i32 = 9;
export const IS_IN_ROUND: i32 = 10;
/** The most profit that a variant missed by the present round can have; -Infinity if it would be of no use. */
export const BELOW_ROUND: i32 = 11;
export const SHORTFALL: i32 = 12;
export const REFERRAL: i32 = 13;
/** Whether the search could use the exact last digits of a rough profit. */
export const WANTS_RESIDUES: i32 = 14;
export const IS_SPARSE: i32 = 15;
export const RELAXED_BOUND: i32 = 16;
/** The ticks that a vicinity may take. */
export const REFERRAL_TICKS: i32 = 17;

// What the kernel asks the host to settle about the present part.
export const NOTHING: i32 = 0;
/** Its bound is too near the incumbent for doubles to tell them apart. */
export const TIE: i32 = 1;
/** The same, but the bound rests on cuts, which are rounded. */
export const TIE_UNDER_CUTS: i32 = 2;
/** The simplex cannot back its verdict. The part can still be split. */
export const DOUBT: i32 = 3;
/** The same, with nothing left to split. */
export const LAST_DOUBT: i32 = 4;
/** The part is the whole box, and has shrunk so much that it would be better reduced and searched afresh. */
export const RESTART: i32 = 5;
/** The part is worth a short search for solutions. */
export const VICINITY: i32 = 6;

// The arrays of a snapshot.
export const BOX_LOWER: i32 = 0;
export const BOX_UPPER: i32 = 1;
export const BOX_CHOICES: i32 = 2;
export const BOX_PRICES: i32 = 3;
export const BOX_TOTALS: i32 = 4;

// The items of a list of branches, and their relations.
export const OF_THIS_SIDE: i32 = 0;
export const OF_OTHER_SIDE: i32 = 1;
export const OTHER_SIDE_ENDS: i32 = 2;
export const AT_LEAST: i32 = 0;
export const AT_MOST: i32 = 1;
export const NOT: i32 = 2;

// The methods of a search. All but the first only seek solutions, and go on until they are stopped or meet the bound.
export const ALL_METHODS: i32 = 0;
export const LOCAL_SEARCH: i32 = 1;
export const RANDOM_SEARCH: i32 = 2;
export const RANDOM_SEARCH_WITHOUT_LEARNING: i32 = 3;
/** This one stops once the whole box is bounded. */
export const RELAXING_ONLY: i32 = 4;

// What the host says of a candidate after evaluating it exactly.
/** Its objective does not beat the incumbent's. */
export const NO_BETTER: i32 = 0;
/** Its objective would, but it breaks a limit. */
export const INFEASIBLE: i32 = 1;
export const ACCEPTED: i32 = 2;

// The figures of a presolve, besides its ticks.
/** A bit for each reduction that has changed anything; -1 if the problem is infeasible. */
export const FIRED: i32 = 0;
export const RECORD_LENGTH: i32 = 1;
export const FIRED_DECISIVE: i32 = 2;

// The items of presolve's record. Each ends with its kind, and before that has the numbers told here.
/** Two numbers whose product the objective's constant has gained. */
export const CONSTANT: f64 = 0;
/** A value, and the column that has it. A column that no item tells of is 0. */
export const FIXED: f64 = 1;
/** The kept column's upper end, the other's lower end, the kept column, and the other. */
export const MERGED: f64 = 2;
/** Columns with their amounts, their count, the row's total, the column's amount, 1 if it is an integer, and the column. */
export const SUBSTITUTED: f64 = 3;
/** A column that is to be raised to 0 if it is under that. */
export const FLOORED: f64 = 4;
