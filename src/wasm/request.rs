//! Reads a request from JavaScript, and names the field at fault.

use js_sys::{Array, Object, Reflect};
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;

use crate::error::{Error, Result};

/// Reads a request of one command, or says why not.
type Reader<T> = fn(&Object) -> Result<T, String>;

pub(super) fn command(request: &Object) -> String {
    let name = Reflect::get(request, &"command".into()).unwrap_or_default();
    name.as_string().unwrap_or_default()
}

pub(super) fn parse<T: DeserializeOwned>(request: &Object) -> Result<T, String> {
    serde_wasm_bindgen::from_value(request.into())
        .map_err(|error| error.to_string().trim_start_matches("Error: ").to_owned())
}

pub(super) fn read<T>(request: &Object, reader: Reader<T>) -> Result<T> {
    reader(request).map_err(|cause| match culprit(request, reader, &cause) {
        Some(field) => {
            Error::input(format!("The field `{field}` is malformed: {cause}.")).in_field(&field)
        }
        None => Error::input(format!("The request is malformed: {cause}.")),
    })
}

/// The field that fails in the same way when it is sent alone. Serde keeps no path inside a tagged enum.
fn culprit<T>(request: &Object, reader: Reader<T>, cause: &str) -> Option<String> {
    let fails_with = |key: &JsValue| {
        let entry =
            |key: &JsValue| Array::of2(key, &Reflect::get(request, key).unwrap_or_default());
        let alone = Object::from_entries(&Array::of2(&entry(&"command".into()), &entry(key)));
        alone.is_ok_and(|alone| reader(&alone).is_err_and(|other| other == cause))
    };
    // A missing field is no other field's fault.
    if fails_with(&"command".into()) {
        return None;
    }
    Object::keys(request).iter().find(fails_with)?.as_string()
}
