//! Drives the real binary, as a user or an editor would.

mod any_file;
mod cli;
mod client;
mod debugging;
mod edits;
mod features;
mod fixes;
mod java_cases;
mod java_cli;
mod java_server;
mod layout;
mod projects;
mod protocol;
mod reasons;
mod rings;
mod robustness;
mod teams;

use std::fs;
use std::path::Path;
use std::process::Command;

use tempfile::TempDir;

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");

fn cyclens() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_cyclens"));
    command.current_dir(ROOT).env_remove("CLICOLOR_FORCE");
    command
}

fn ring() -> String {
    fs::read_to_string(format!("{ROOT}/tests/cases/toy/basic/ring.toy")).unwrap()
}

fn write(path: &Path, text: &str) {
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, text).unwrap();
}

/// A temporary folder with these paths and texts.
fn project(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::Builder::new().prefix("project").tempdir().unwrap();
    files.iter().for_each(|(path, text)| write(&folder.path().join(path), text));
    folder
}

/// A Java program that hangs: `Main` walks a ring that `Chains` closes.
mod chain {
    pub(crate) const NODE: &str = "package model;

public class Node {
    public Node next;
}
";

    pub(crate) const CHAINS: &str = "package model;

public class Chains {
    public static Node pair() {
        Node head = new Node();
        Node last = new Node();
        head.next = last;
        last.next = head;
        return head;
    }
}
";

    pub(crate) const MAIN: &str = "package app;

import model.Chains;
import model.Node;

public class Main {
    public static void main(String[] args) {
        for (Node n = Chains.pair(); n != null; n = n.next) {
            Thread.onSpinWait();
        }
    }
}
";

    pub(crate) const FILES: [(&str, &str); 3] =
        [("app/Main.java", MAIN), ("model/Chains.java", CHAINS), ("model/Node.java", NODE)];

    /// [`CHAINS`] without the closing write.
    pub(crate) fn fixed() -> String {
        CHAINS.replace("last.next = head", "last.next = null")
    }
}
