//! From n to a verdict.
