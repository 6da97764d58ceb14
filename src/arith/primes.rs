//! Primes below 2^64.

/// The primes in increasing order, from a segmented sieve that stores none of them.
pub(crate) fn primes() -> impl Iterator<Item = u64> {
    primal_sieve::Primes::all().map(|prime| prime as u64)
}

/// The primes that are at most `limit`.
pub(crate) fn primes_up_to(limit: u64) -> Vec<u64> {
    primes().take_while(|&prime| prime <= limit).collect()
}

/// Exact for every `u64`: the Miller–Rabin bases used are known to have no common pseudoprime below 2^64.
pub(crate) fn is_prime(n: u64) -> bool {
    primal_check::miller_rabin(n)
}

/// The least prime above `n`.
pub(crate) fn next_prime(n: u64) -> u64 {
    let mut candidate = n + 1;
    while !is_prime(candidate) {
        candidate += 1;
    }
    candidate
}
