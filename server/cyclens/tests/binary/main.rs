//! Drives the real binary, as a user or an editor would.

mod cli;
mod client;
mod features;
mod robustness;

use std::process::Command;

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");

fn cyclens() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_cyclens"));
    command.current_dir(ROOT).env_remove("CLICOLOR_FORCE");
    command
}

fn ring() -> String {
    std::fs::read_to_string(format!("{ROOT}/tests/cases/toy/basic/ring.toy")).unwrap()
}
