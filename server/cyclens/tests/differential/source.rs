//! One text, read in two forms with the same line numbers.

use std::fs;
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Form {
    /// What cyclens sees.
    Plain,
    /// What the JVM runs.
    Instrumented,
}

pub(crate) struct Program {
    pub(crate) seed: u64,
    /// `«…»` is only in the instrumented form and `‹…›` only in the plain one. `$line` is the number of its line.
    pub(crate) text: String,
}

impl Program {
    fn render(&self, form: Form) -> String {
        let (mut out, mut hidden, mut depth) = (String::new(), false, 0usize);
        for (line, number) in self.text.lines().zip(1..) {
            depth -= usize::from(line.starts_with('}'));
            out += &"  ".repeat(depth);
            depth += usize::from(line.ends_with('{'));
            for c in line.replace("$line", &number.to_string()).chars() {
                match c {
                    '«' => hidden = form == Form::Plain,
                    '‹' => hidden = form == Form::Instrumented,
                    '»' | '›' => hidden = false,
                    _ if hidden => {}
                    _ => out.push(c),
                }
            }
            out.push('\n');
        }
        out
    }

    pub(crate) fn listing(&self, form: Form) -> String {
        let text = self.render(form);
        let lines: String = text.lines().zip(1..).map(|(line, number)| format!("{number:3} {line}\n")).collect();
        format!("seed {}:\n{lines}", self.seed)
    }

    /// Writes the program into its package's folder under `root`, and returns the file.
    pub(crate) fn write(&self, form: Form, root: &Path) -> PathBuf {
        let folder = root.join(format!("p{}", self.seed));
        fs::create_dir_all(&folder).unwrap();
        let file = folder.join("Main.java");
        fs::write(&file, self.render(form)).unwrap();
        file
    }
}
