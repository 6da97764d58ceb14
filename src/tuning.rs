//! Every constant that steers a search or shares out effort. No value here can make an answer wrong.
//!
//! After a change, run `./build.sh bench verdicts covering-density`. `--stats` shows where the effort of one run went.

use crate::effort::Effort;

const IN_A_TAB: bool = cfg!(target_arch = "wasm32");

pub(crate) mod engine {
    use super::{Effort, IN_A_TAB};

    /// A turn is half as long as all its technique's turns before, within these limits. The second is for each thread.
    pub const SHORTEST_TURN: Effort = Effort::micros(250);
    pub const LONGEST_TURN: Effort = Effort::millis(50);
    /// From this length on, a turn of each aim may run side by side.
    pub const PAIRED_TURN: Effort = Effort::millis(1);
    /// Most covers are found early. Past this effort on an instance, refuting gets three quarters of the rest.
    pub const EVEN_UNTIL: Effort = Effort::millis(600);
    /// The bytes that waiting searches may hold ready to run, and that they may hold in their saved form.
    pub const READY_BYTES: usize = 2_000_000;
    pub const SAVED_BYTES: usize = if IN_A_TAB { 100_000_000 } else { 500_000_000 };
    /// Checkpoints are this many seconds apart, and further if they would pass this rate.
    pub const CHECKPOINT_SECONDS: f64 = 0.25;
    pub const CHECKPOINT_BYTES_PER_SECOND: f64 = if IN_A_TAB { 2e6 } else { 1e7 };
}

pub(crate) mod profile {
    use super::Effort;
    /// How widely the search for plans looks.
    #[derive(Clone, Copy)]
    pub struct Beam {
        /// The most profiles that are kept.
        pub width: usize,
        /// How many of the least loads of each are tried as thresholds.
        pub thresholds: usize,
    }

    /// The beams that are tried in turn.
    pub const BEAMS: [Beam; 3] = [
        Beam {
            width: 1,
            thresholds: 3,
        },
        WALK,
        Beam {
            width: 16,
            thresholds: 4,
        },
    ];
    /// The beam of the density walk. A narrower one would weaken what stored certificates prove.
    pub const WALK: Beam = Beam {
        width: 5,
        thresholds: 3,
    };
    /// A plan takes fewer than this many digits singly, or else all of them.
    pub const MOST_SINGLY: u32 = 3;
    /// The effort of a plan, for each weight that it makes.
    pub const PER_WEIGHT: Effort = Effort::nanos(40);
}

pub(crate) mod stem {
    /// The grids, and the most strain for which the coarse one serves.
    pub const COARSE_GRID: [(u64, u32); 2] = [(3, 4), (5, 2)];
    pub const FINE_GRID: [(u64, u32); 2] = [(3, 5), (5, 3)];
    pub const COARSE_STRAIN: f64 = 1.1;
    /// A tree for this much strain has a few dozen nodes, so each stem takes tails up to it.
    pub const FREE_STRAIN: f64 = 1.08;
    /// A tail is widened only until it has this much less strain than the hardest.
    pub const SPARE_STRAIN: f64 = 0.02;
    /// The most strain that is tried: at all, in a census that has no end, and at any exponents.
    pub const MOST_STRAIN: f64 = 1.19;
    pub const QUICK_STRAIN: f64 = 1.1;
    pub const ENDLESS_STRAIN: f64 = 1.15;
    /// A census that goes past this is taken to have no end.
    pub const REACH: u128 = 10u128.pow(18);
    /// How often each allowance is chosen again, and how far it may move.
    pub const PLAN_ROUNDS: usize = 2;
    pub const ALLOWANCE_REACH: u64 = 4;

    /// A measure has up to this many rounds, each of this many steps, and each cooler by this factor.
    pub const ROUNDS: usize = 6;
    pub const STEPS: usize = 12;
    pub const COOLING: f32 = 0.63;
    /// Past this many placed classes, the parent's measure is so near that the first round is cooler too.
    pub const HOT_DEPTH: f32 = 6.0;
    /// The rounds end once the loss is below the first, or above the second by the third times the heat.
    pub const EASY_LOSS: f32 = 0.97;
    pub const HOPELESS_LOSS: f32 = 1.02;
    pub const HEAT_LOSS: f32 = 0.15;
    /// At full heat: how near the top a function must be to pull, and the most that a step changes a weight.
    pub const BAND: f32 = 0.3;
    pub const STRIDE: f32 = 0.25;
    /// How fast the running mean of a gradient follows it, how its largest size fades, and what is added to that.
    pub const DRIFT: f32 = 0.3;
    pub const FADING: f32 = 0.9;
    pub const LEAST_SPREAD: f32 = 0.1;
    /// For each mark, a round climbs from this many known choices of test classes, and this many new ones.
    pub const RESTARTS: usize = 2;
    pub const STARTS: usize = 4;
    /// The choices that a case hands on for each mark.
    pub const KEPT_TESTS: usize = 24;
    /// The largest weight of a leaf.
    pub const TOP_WEIGHT: f32 = 1000.0;

    /// How many measures of a case are tried as a leaf.
    pub const LEAF_TRIES: usize = 3;
    /// The work that one may take; that a first test is taken to need; and how much more each later one may take.
    pub const LEAF_WORK: u64 = 150_000_000;
    pub const FIRST_WORK: u64 = 50_000;
    pub const WORK_GROWTH: u64 = 16;
    /// For each mark, how near a bound can come to the true excess, as a part of the mass.
    pub const LEAST_SLACK: [f32; 8] = [0.0, 5e-4, 5e-4, 1e-3, 2.5e-3, 5e-3, 2.5e-3, 2.5e-3];
    /// Each mark is taken to have this much more price, since a later tail may need it.
    pub const LEAST_PRICE: f32 = 0.001;
}

pub(crate) mod greedy {
    use super::Effort;

    pub const PER_HOLE: Effort = Effort::nanos(15);
    /// The most holes that one try may hold.
    pub const MOST_HOLES: u64 = 1 << 20;
    /// The most covers to start from, and the most tries, until the budget grows.
    pub const MOST_MODELS: usize = 12;
    pub const MOST_TRIES: usize = 24;
}

pub(crate) mod local {
    use super::{Effort, IN_A_TAB};

    pub const BYTES_PER_POINT: u64 = 32;
    /// The most points on a board, and the most classes.
    pub const MOST_POINTS: u64 = if IN_A_TAB { 2_000_000 } else { 8_000_000 };
    pub const MOST_CLASSES: u64 = 60_000;
    /// The effort of a greedy start for each point.
    pub const START_PER_POINT: Effort = Effort::nanos(100);
    /// The shortest restart has this effort, and this much more for each point.
    pub const SHORTEST_RESTART: Effort = Effort::micros(500);
    pub const RESTART_PER_POINT: Effort = Effort::nanos(200);
    /// A board may have this many points, and one more for each `BUDGET_PER_POINT` of the budget.
    pub const FIRST_POINTS: u64 = 4000;
    pub const BUDGET_PER_POINT: Effort = Effort::nanos(300);
    /// The turn from which a second thread is worth its memory, and the most threads that are.
    pub const PARALLEL_TURN: Effort = Effort::millis(20);
    pub const MOST_WALKERS: usize = 8;
}

pub(crate) mod tree {
    use super::Effort;

    /// The effort of a node, for each pair of a box and a modulus.
    pub const PER_PAIR: Effort = Effort::nanos(16);
    /// A node's overheads count as this many more of each.
    pub const EXTRA_BOXES: usize = 4;
    pub const EXTRA_MODULI: usize = 8;
    /// The most that a thread does to an open node before it takes the first one again, and the least.
    pub const SLICE: Effort = Effort::millis(5);
    pub const SHORTEST_SLICE: Effort = Effort::micros(100);
    /// A stretch of search gets one thread for each this much effort.
    pub const EFFORT_PER_THREAD: Effort = Effort::micros(500);
    /// The first try of each tree, and the effort in all before the trees are first compared.
    pub const FIRST_TRY: Effort = Effort::millis(3);
    pub const FIRST_REVIEW: Effort = Effort::millis(250);
    /// The effort grows this many times from one review to the next.
    pub const REVIEW_GROWTH: u64 = 8;
    /// A tree that is chosen goes on for a first try and this part of its effort so far.
    pub const STINT: f64 = 0.25;
    /// A tree that has overrun its estimate is taken to need this part of its effort again.
    pub const OVERRUN: f64 = 0.5;
    /// A sample takes a subtree to grow as exp(`LEAN`·√s), where the supply at its root is 1 + s.
    pub const LEAN: f64 = 20.0;
    /// A review samples one node a level for each this much effort so far, within these limits.
    pub const EFFORT_PER_SAMPLE: Effort = Effort::millis(15);
    pub const REVIEW_SAMPLES: std::ops::RangeInclusive<u64> = 16..=100;
    /// A level of a sample gets one thread for each this many nodes.
    pub const SAMPLES_PER_THREAD: usize = 12;
    /// Estimates are rough and err low, so a tree that counts one prime fewer must look this much cheaper.
    pub const CAUTION: f64 = 8.0;
    /// Where a refutation has a known worth, it gets this effort before any estimate, since many trees are tiny.
    pub const BLIND_TRY: Effort = Effort::millis(1);
    /// It then samples one node a level for each `EFFORT_PER_SAMPLE` of that worth, within these limits.
    pub const FORECAST_SAMPLES: std::ops::RangeInclusive<u64> = 3..=400;
    /// It samples again once it can afford this many times as many.
    pub const SAMPLE_GROWTH: u64 = 4;
    /// Estimates are right on average, but most are too low by about this much.
    pub const UNDERESTIMATE: f64 = 3.0;
    /// An instance that seems to cost this many times its worth is not weighed again.
    pub const HOPELESS: f64 = 3000.0;

    /// The rounds of multiplicative weights at one node. More find hardly any more leaves.
    pub const ROUNDS: usize = 10;
    /// The rounds for a node with nothing left to branch on, where failing ends the whole search.
    pub const LAST_ROUNDS: usize = 2000;
    /// How far below 1 the rounds aim the supply.
    pub const AIM: f32 = 0.02;
    pub const LAST_AIM: f32 = AIM / 10.0;
    /// Each round goes this many times as far as would reach the aim, if the moduli kept their classes.
    pub const STEP: f32 = 1.2;
    /// The part of the shares that is spread evenly, so that a box which its parent neglected can recover.
    pub const EVEN: f32 = 0.02;

    /// How the merit of a branch is reckoned. The unit is a doubling: a [`Terms`] holds the factors on base-2 logarithms.
    #[derive(Clone, Copy, Debug)]
    pub struct Merit {
        /// For a modulus with no counted prime, and for any other.
        pub plain: Terms,
        pub counted: Terms,
        /// The cost of another orbit that scores as much.
        pub rival: f32,
        /// The cost of a first counted prime, and of each further one.
        pub first_counted: f32,
        pub further_counted: f32,
        /// Placing on the only class left is free. Placing on the only orbit left just breaks a symmetry.
        pub only_class: f32,
        pub only_orbit: f32,
        /// In a tree with grants, this serves instead.
        pub granted: super::grants::Merit,
    }

    #[derive(Clone, Copy, Debug)]
    pub struct Terms {
        /// The score of a class.
        pub score: f32,
        /// The number of classes in its orbit.
        pub classes: f32,
        /// The part of the copies that the orbit drew over the rounds, plus [`LEAST_DRAWN`].
        pub drawn: f32,
    }

    /// `src/search/tree/tuner.rs` starts from these, and prints better ones if it finds them.
    pub const MERIT: Merit = Merit {
        plain: Terms {
            score: 1.0,
            classes: -0.52,
            drawn: 1.27,
        },
        counted: Terms {
            score: 1.35,
            classes: -1.12,
            drawn: 1.02,
        },
        rival: 0.6,
        first_counted: 0.9,
        further_counted: 1.4,
        only_class: 4.0,
        only_orbit: -1.0,
        granted: super::grants::MERIT,
    };
    pub const LEAST_DRAWN: f32 = 0.1;
}

/// For trees whose leaves have grants.
pub(crate) mod grants {
    use super::Effort;

    /// The effort of a node, for each pair of a box and a modulus.
    pub const PER_PAIR: Effort = Effort::nanos(80);
    /// A tree has grants if a sample of this many nodes a level puts it above this effort without them.
    pub const SAMPLE: usize = 24;
    pub const WORTHWHILE: Effort = Effort::millis(4000);
    /// That sample is taken at the first review after this effort.
    pub const FIRST_THOUGHT: Effort = Effort::millis(1500);
    /// A tree that waits for a task to pay gets them once it is worth the first of these, and forecast to cost the second.
    pub const LEAST_WORTH: Effort = Effort::millis(500);
    pub const LONG: Effort = Effort::millis(12_000);
    /// A sample for its forecast then costs this many times as much.
    pub const SAMPLE_COST: f64 = 4.0;
    /// Grants take much of the gain from counting a prime, so this serves in place of `tree::CAUTION`.
    pub const CAUTION: f64 = 2.0;

    /// The rounds at one node.
    pub const LEAST_ROUNDS: usize = 16;
    pub const MOST_ROUNDS: usize = 100;
    /// They go on while the supply is within `CLOSE` of where `PATIENCE` times its fall in `STALL_ROUNDS` would reach 1.
    pub const STALL_ROUNDS: usize = 10;
    pub const PATIENCE: f32 = 2.0;
    pub const CLOSE: f32 = 0.0;
    /// The supply at which weights are rounded.
    pub const ENOUGH: f32 = 0.9995;
    /// In a mean, each round counts this much beside the next.
    pub const MEMORY: f32 = 0.9;

    /// In round r, a modulus uses the orbits that are within the part `SMOOTHING`/(1 + r·`SHARPENING`) of its best.
    pub const SMOOTHING: f32 = 0.4;
    pub const SHARPENING: f32 = 0.2;
    /// A row that is one standard deviation short gains `STEP`/(1 + r·`SLOWING`) in speed. The deviation is taken
    /// to be `LEAST_SPREAD` more than it is.
    pub const STEP: f32 = 0.075;
    pub const SLOWING: f32 = 0.06;
    pub const LEAST_SPREAD: f32 = 0.07;
    /// The part of its speed that a share keeps, and the part of a push that it expects to get again.
    pub const MOMENTUM: f32 = 0.8;
    pub const FORESIGHT: f32 = 0.1;
    /// This is added to each share, so that one which has been neglected can recover.
    pub const LEAST_SHARE: f32 = 5e-5;

    /// The rounds in which the boxes look for grants.
    pub const FIRST_SEPARATION: usize = 2;
    pub const SEPARATE_EVERY: usize = 10;
    /// A modulus is granted if this part of its copies lie on the box, and that lowers what is met by this much.
    pub const LEAST_PRESENCE: f32 = 0.1;
    pub const LEAST_GAIN: f32 = 0.001;
    /// A grant that is met this much less than the supply becomes a row, with this part of its box's share.
    pub const SHORTFALL: f32 = 0.03;
    pub const NEW_SHARE: f32 = 0.07;
    /// The grants that a box passes on to its children, and the least 256ths of its share that each must have.
    pub const HINTS: usize = 3;
    pub const LEAST_HINT: u8 = 18;

    /// The coefficients in the merit of a branch.
    #[derive(Clone, Copy, Debug)]
    pub struct Merit {
        /// On base-2 logarithms: of the score of a class, of the part of the copies that its orbit drew, of the
        /// orbit's classes and boxes, of the modulus's orbits, and of the chances that two copies meet.
        pub score: f32,
        pub drawn: f32,
        pub classes: f32,
        pub boxes: f32,
        pub crowd: f32,
        pub same_orbit: f32,
        pub same_class: f32,
        /// On the score of the best other orbit, over its own; and on its lead over that, over the surplus of supply.
        pub rival: f32,
        pub lead: f32,
        /// On the copies left.
        pub copies: f32,
        /// For a modulus with no counted prime, for one with several, and for one with a single orbit.
        pub none_counted: f32,
        pub several_counted: f32,
        pub only_orbit: f32,
    }

    /// `src/search/tree/tuner.rs` starts from these, and prints better ones if it finds them.
    pub const MERIT: Merit = Merit {
        score: 2.6,
        drawn: 0.89,
        classes: -0.15,
        boxes: 0.4,
        crowd: -1.21,
        same_orbit: 0.62,
        same_class: 0.4,
        rival: -1.38,
        lead: 0.78,
        copies: -0.18,
        none_counted: 1.25,
        several_counted: -2.13,
        only_orbit: 1.0,
    };
    /// An orbit that drew a smaller part of the copies is no branch.
    pub const LEAST_DRAWN: f32 = 0.03;
    /// These are added to that part, and to the surplus.
    pub const DRAWN_OFFSET: f32 = 0.05;
    pub const SURPLUS_OFFSET: f32 = 0.012;
}

pub(crate) mod shard {
    use super::Effort;

    /// Each shard first tries this long to settle the whole question, unless it is resumed or is told what to count.
    pub const FIRST_LOOK: Effort = Effort::millis(300);
    /// The nodes a level behind the choice of how many primes to count.
    pub const SAMPLE: u64 = 100;
    /// The tree is cut into this many subtrees for each shard, and this many at most.
    pub const SUBTREES_PER_SHARD: usize = 256;
    pub const MOST_SUBTREES: usize = 16_384;
    /// The cutting ends early if it takes this many nodes for each subtree.
    pub const NODES_PER_SUBTREE: usize = 4;
    /// Checkpoints are this part of the time so far apart, and further if they would pass this rate.
    pub const CHECKPOINT_SPACING: f64 = 0.1;
    pub const CHECKPOINT_BYTES_PER_SECOND: f64 = 5e7;
}

pub(crate) mod verdict {
    use super::Effort;

    /// The first budget, and how it grows.
    pub const FIRST_BUDGET: Effort = Effort::millis(1);
    pub const GROWTH: f64 = 1.5;
    /// A first look at each n/p.
    pub const GLANCE: Effort = Effort::millis(30);
    /// With no time limit, the effort for a side question, and for a search that can never refute.
    pub const PATIENCE: Effort = Effort::millis(60_000);
    /// With a least modulus above 2 each n/p is as hard as n, so primitivity gets less.
    pub const BARRED_PATIENCE: Effort = Effort::millis(8000);
}

pub(crate) mod census {
    use super::Effort;

    /// The budget of each candidate in the first round, and how it grows.
    pub const FIRST_BUDGET: Effort = Effort::millis(1);
    pub const GROWTH: u64 = 3;
    /// A candidate that another open one may settle gets this many times less.
    pub const DEFERENCE: f64 = 16.0;
    /// A larger candidate gets less in proportion, so that the many large ones do not hold up the start of the table.
    pub const FULL_BUDGET_TO: u128 = 10_000_000;
    /// The last budget of a census that only supplies known covers, and of an odd census with no time limit.
    pub const SHORT_BUDGET: Effort = Effort::millis(750);
    /// How far the table reaches at first, and how that grows with each round.
    pub const FIRST_REACH: u128 = 2_000_000;
    pub const FIRST_BARRED_REACH: u128 = 1000;
    pub const FIRST_ODD_REACH: u128 = 500_000_000_000_000;
    pub const REACH_GROWTH: u128 = 4;
    /// An odd table grows only while fewer numbers than this are open, and only these are searched.
    pub const FEW_ODD: usize = 10;
}

pub(crate) mod coverage {
    use super::Effort;

    /// A round is half as long as all before it, within these limits.
    pub const FIRST_ROUND: Effort = Effort::micros(100);
    pub const LONGEST_ROUND: Effort = Effort::millis(150);
    /// The budgets of the conjecture's numbers in turn. The first pays for little more than a greedy system.
    pub const CONJECTURE: [Effort; 4] = [
        Effort::micros(1),
        Effort::millis(3),
        Effort::millis(100),
        Effort::millis(3000),
    ];
    /// The first budget of each group of moduli, for the best share.
    pub const FIRST_GROUP_BUDGET: Effort = Effort::millis(1);
    /// The budget for each number of a list of almost-covering numbers.
    pub const ALMOST: Effort = Effort::millis(20_000);
    /// For a hint: the budget for r(n), the first restart, and how many there are.
    pub const HINT: Effort = Effort::millis(100);
    pub const HINT_RESTART: Effort = Effort::millis(2);
    pub const HINT_RESTARTS: u64 = 12;
}

pub(crate) mod density {
    use super::Effort;

    pub const FIRST_DEPTH: u32 = 30;
    /// The effort of a walk for each node.
    pub const PER_NODE: Effort = Effort::nanos(2000);
    /// The searches get this many times the effort of a walk before the next.
    pub const SEARCH_PER_WALK: f64 = 5.0;
    /// The least effort of a round of searches.
    pub const SHORTEST_ROUND: Effort = Effort::millis(30);
    /// Depth also brings light covers into view, so it is worth this many times what it takes off the tails.
    pub const DEPTH_BIAS: f64 = 2.0;
    /// The time kept for the last walk, as a multiple of that of the one before.
    pub const LAST_WALK: f64 = 1.5;
    /// Each level doubles the budgets. A search that passes this one has nothing left that it can try.
    pub const LAST_LEVEL: u32 = 60;

    /// At level 0, an instance with this gap gets the least budget for a cover that is worth starting.
    pub const FIRST_GAP: f64 = 3e-7;
    pub const LEAST_COVER_BUDGET: Effort = Effort::millis(1);
    /// Most covers are found early or never, so the budget grows only as this power of the gap.
    pub const GAP_POWER: f64 = 0.6;

    /// What the refutation of all the integers would be worth at level 0, and the least worth that is pursued.
    pub const FIRST_PRICE: Effort = Effort::millis(1_000_000);
    pub const LEAST_WORTH: Effort = Effort::millis(3);
    /// The heaviest instances that are considered for refuting.
    pub const MOST_CANDIDATES: usize = 1500;
    /// A refutation is put aside at this many times the effort that it is worth.
    pub const PATIENCE: f64 = 3.0;
    /// A tree takes about a byte for this much effort.
    pub const PER_BYTE: Effort = Effort::micros(1);
}
