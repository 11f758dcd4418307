//! The whole pipeline on small marked programs. `marks` explains the marks.

mod broken;
mod cases;
mod domains;
mod editor;
mod errors;
mod incremental;
mod marks;
mod navigation;
mod paper;
mod rules;
mod run;
mod verdicts;
mod witnesses;
