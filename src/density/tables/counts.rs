//! Counts the primes up to each N/k without listing them, in about N^(3/4) steps.
//!
//! Let S(v) count the numbers from 2 to v that a sieve has left. Sieving by the next prime p strikes out the p·m, for
//! each m from p to v/p that is left. So S(v) falls by S(v/p) − S(p − 1) where v ≥ p². Only the v = ⌊N/k⌋ occur, and
//! each is at most √N or has k ≤ √N.

use super::build::{Halt, room_for};
use crate::control::Control;

/// Numbers of at most this many bits are divided exactly by [`quotient`].
pub(super) const MOST_BITS: u32 = 46;
/// Divisions between two polls of the control.
const POLL: usize = 1 << 20;

/// At place k, for k from 1 to √`limit`: the number of primes up to `limit`/k.
pub(super) fn prime_counts(limit: u64, control: &Control) -> Result<Vec<u64>, Halt> {
    assert!(limit <= 1 << MOST_BITS, "quotients are exact");
    let root = limit.isqrt() as usize;
    let (mut small, mut large) = (room_for(root + 1)?, room_for(root + 1)?);
    small.extend((0..=root as u32).map(|value| value.saturating_sub(1)));
    large.extend((0..=root as u64).map(|k| limit / k.max(1) - 1));
    let mut steps = 0;
    for prime in 2..=root {
        let below = small[prime - 1];
        if small[prime] == below {
            continue;
        }
        let share = limit / prime as u64;
        let last = (share / prime as u64).min(root as u64) as usize;
        let last_large = last.min(root / prime);
        for k in 1..=last_large {
            large[k] -= large[k * prime] - u64::from(below);
        }
        for k in last_large + 1..last + 1 {
            large[k] -= u64::from(small[quotient(share, k)] - below);
        }
        for multiple in (prime..=root / prime).rev() {
            let struck = small[multiple] - below;
            let values = small[multiple * prime..].iter_mut().take(prime);
            values.for_each(|count| *count -= struck);
        }
        steps += last;
        if steps > POLL {
            steps = 0;
            if control.stopped() {
                return Err(Halt::Stopped);
            }
        }
    }
    Ok(large)
}

/// ⌊a/b⌋, which must be below 2^31. A quotient that is not whole is short of the next whole number by at least 1/b,
/// which is far more than a double's rounding.
#[inline(always)]
fn quotient(a: u64, b: usize) -> usize {
    (a as i64 as f64 / f64::from(b as i32)) as i32 as usize
}
