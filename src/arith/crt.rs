//! The Chinese remainder theorem.

use num_bigint::BigUint;

/// The least x ≥ 0 with x ≡ a (mod m) and x ≡ b (mod n), for a < m. The moduli must be coprime.
pub(crate) fn crt(a: &BigUint, m: &BigUint, b: &BigUint, n: &BigUint) -> BigUint {
    let inverse = (m % n).modinv(n).expect("the moduli are coprime");
    a + m * ((b + n - a % n) * inverse % n)
}
