//! wasm-bindgen, at the version that the project locks and with nothing installed outside it.
//!
//! `coverlab-bindgen FILE FOLDER [--names]` writes the module, its JavaScript and its types into the folder.

use std::env::args;
use std::error::Error;

use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = args().skip(1).collect();
    let [file, folder, flags @ ..] = &arguments[..] else {
        return Err("Give a wasm file and a folder.".into());
    };
    Bindgen::new()
        .input_path(file)
        .out_name("coverlab")
        .web(true)?
        .typescript(true)
        .omit_default_module_path(true)
        .remove_producers_section(true)
        .remove_name_section(flags != ["--names"])
        .generate(folder)?;
    Ok(())
}
