//! Tests of the public surface: the library's dispatcher and the command. One binary, so that it links once.

#![cfg(not(target_arch = "wasm32"))]

mod census;
mod certificates;
mod checkpoints;
mod coverage;
mod covering_density;
mod covering_sets;
mod density;
mod density_files;
mod layers;
mod limits;
mod manual;
mod reading;
mod refutations;
mod shards;
mod shell;
mod solve;
mod surface;
mod tally;
mod verdicts;
mod workbench;

mod published;
mod sieve;
mod support;
