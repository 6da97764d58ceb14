//! The hot loop of all the tables: a weighted sum of shifted copies, two doubles at a time.
//!
//! Each point's terms are added in one fixed order, with no fused operation, so the bits are the same on any platform.

use wide::f64x2;

/// A delay in cells, and a weight.
pub(super) type Tap = (usize, f64);

/// The points of one turn of the loop.
type Row = [[f64; 2]; PAIRS];
const PAIRS: usize = 8;

/// The share of itself by which each term is first pushed outward, to cover the rounding of a point.
///
/// A point is a sum of products that are not negative. Each is rounded to nearest at most once for each tap and once
/// more, and this is twice that much.
pub(super) fn slack(taps: usize) -> f64 {
    (taps + 1) as f64 * f64::EPSILON
}

/// Sets `chunk[i]` to `keep`·`chunk[i]` + `constant` + Σ weight·`old[start + i − delay]`.
pub(super) fn mix(
    chunk: &mut [f64],
    (keep, constant): (f64, f64),
    taps: &[Tap],
    old: &[f64],
    start: usize,
) {
    let (odd, sixes) = taps.as_rchunks::<6>();
    let first = match odd.len() {
        0 => pass::<0, true>,
        1 => pass::<1, true>,
        2 => pass::<2, true>,
        3 => pass::<3, true>,
        4 => pass::<4, true>,
        _ => pass::<5, true>,
    };
    first(chunk, (keep, constant), odd, old, start);
    for six in sixes {
        pass::<6, false>(chunk, (keep, constant), six, old, start);
    }
}

/// One pass with N taps. Only the `FIRST` scales the points and adds the constant.
///
/// Each pair is finished before the next is read. Chromium does all the loads that come before a store first, so with
/// more taps or pairs at a time it runs out of registers.
#[inline(never)]
fn pass<const N: usize, const FIRST: bool>(
    chunk: &mut [f64],
    (keep, constant): (f64, f64),
    taps: &[Tap],
    old: &[f64],
    start: usize,
) {
    let count = chunk.len() / (2 * PAIRS);
    let (whole, rest) = chunk.split_at_mut(2 * PAIRS * count);
    let rows: &mut [Row] = &mut whole.as_chunks_mut().0.as_chunks_mut().0[..count];
    let (mut sources, mut weights): ([&[Row]; N], _) = ([&[]; N], [f64x2::ZERO; N]);
    for tap in 0..N {
        sources[tap] = &old[start - taps[tap].0..].as_chunks().0.as_chunks().0[..count];
        weights[tap] = f64x2::splat(taps[tap].1);
    }
    let (keeps, constants) = (f64x2::splat(keep), f64x2::splat(constant));
    for (index, row) in rows.iter_mut().enumerate() {
        for (place, pair) in row.iter_mut().enumerate() {
            let mut sum = f64x2::from_array(*pair);
            if FIRST {
                sum = sum * keeps + constants;
            }
            for tap in 0..N {
                sum += weights[tap] * f64x2::from_array(sources[tap][index][place]);
            }
            *pair = sum.to_array();
        }
    }
    for (value, index) in rest.iter_mut().zip(start + 2 * PAIRS * count..) {
        if FIRST {
            *value = *value * keep + constant;
        }
        for &(delay, weight) in taps {
            *value += weight * old[index - delay];
        }
    }
}
