//! wasm-bindgen's runner for tests compiled to wasm.

use std::env::args_os;
use std::error::Error;

use wasm_bindgen_cli::wasm_bindgen_test_runner::run_cli_with_args;

fn main() -> Result<(), Box<dyn Error>> {
    Ok(run_cli_with_args(args_os())?)
}
