//! The theorems on covering numbers.
