//! Tests of the public surface: the library's dispatcher and the command. One binary, so that it links once.

#![cfg(not(target_arch = "wasm32"))]

mod shell;
mod workbench;

mod support;
