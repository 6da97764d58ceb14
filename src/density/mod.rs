//! Density bounds.
