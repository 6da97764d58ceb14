//! Local search and DPLL.
