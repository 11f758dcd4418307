//! Asks the binary about the plain form.

use std::collections::BTreeMap;
use std::process::Command;

use serde_json::Value;

use crate::source::{Form, Program};

/// For each line with walks, whether all of them are `safe`. A run cannot tell two calls on one line apart.
pub(crate) fn check(program: &Program) -> BTreeMap<usize, bool> {
    let folder = tempfile::Builder::new().prefix("plain").tempdir().unwrap();
    program.write(Form::Plain, folder.path());
    let mut command = Command::new(env!("CARGO_BIN_EXE_cyclens"));
    let output = command.args(["check", "--format", "json"]).arg(folder.path()).output().unwrap();
    let report = serde_json::from_slice::<Value>(&output.stdout).unwrap_or_default();
    let (Some(0 | 1), Some(walks)) = (output.status.code(), report["walks"].as_array()) else {
        let errors = String::from_utf8_lossy(&output.stderr);
        panic!("check gave {}\n{errors}\n{report}\n{}", output.status, program.listing(Form::Plain));
    };
    let mut lines = BTreeMap::new();
    for walk in walks {
        *lines.entry(walk["line"].as_u64().unwrap() as usize).or_insert(true) &= walk["verdict"] == "safe";
    }
    lines
}
