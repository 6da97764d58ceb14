//! Requests about covering numbers.
