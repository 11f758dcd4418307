//! The whole pipeline on small marked programs. `marks` explains the marks.

mod broken;
mod cases;
mod domains;
mod editor;
mod errors;
mod fuzz;
mod incremental;
mod marks;
mod navigation;
mod open_files;
mod paper;
mod previews;
mod rules;
mod run;
mod scale;
mod structures;
mod trials;
mod unrelated;
mod verdicts;
mod witnesses;
