//! Reading and writing systems of congruences.
