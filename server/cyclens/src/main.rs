//! The `cyclens` command: its arguments, and which part answers them.

mod cli;
mod explanations;
mod files;
mod log;
mod lsp;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};
use clap_complete::Shell;

/// The analysis makes and drops many small values.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Tells which loops may go round a cycle in the heap for ever, and proves that the others end.
#[derive(Parser)]
#[command(
    version,
    after_help = "Examples:
  cyclens check src/
  cyclens check examples/ring.toy
  cyclens facts examples/list.toy --line 12
  cyclens run examples/ring.toy --input 2
  cyclens explain may-cycle"
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Judge every walk, and warn of those that may not end
    ///
    /// Exits with 0 if there is no warning, 1 if there is, and 2 if something could not be read or analysed.
    #[command(after_help = "Examples:
  cyclens check src/
  cyclens check --walks src/Cache.java
  cyclens check . --baseline cyclens-baseline.json --format sarif > cyclens.sarif")]
    Check(cli::Check),
    /// Show what each prover and trial found for one walk, and how its verdict follows
    #[command(after_help = "Examples:
  cyclens why src/Cache.java:40
  cyclens why --ir core/src/Cache.java:40 --among core")]
    Why(cli::Why),
    /// Show what each variable may reach, and its cycles, after each assignment
    #[command(after_help = "Examples:
  cyclens facts src/Cache.java --line 40
  cyclens facts list.toy --line 12 --format dot | dot -Tsvg > heap.svg")]
    Facts(cli::Facts),
    /// Run a toylang program, and print its entry's variables
    ///
    /// Exits with 1 on a null dereference, a division by zero, a repeated state or a limit.
    #[command(after_help = "Example:\n  cyclens run ring.toy --input 2,0")]
    Run(cli::Run),
    /// Say what a diagnostic's code means, with an example and the usual fixes
    #[command(after_help = "Example:\n  cyclens explain may-cycle")]
    Explain(cli::Explain),
    /// Print the script that completes these commands in a shell
    #[command(after_help = "Example:\n  cyclens completions bash > ~/.local/share/bash-completion/completions/cyclens")]
    Completions { shell: Shell },
    /// Serve an editor over the Language Server Protocol
    Lsp {
        /// Talk over standard input and output, which is also the default
        #[arg(long)]
        stdio: bool,
    },
}

fn main() -> ExitCode {
    let command = Arguments::parse().command;
    if let Err(message) = log::start(matches!(&command, Command::Check(check) if check.timings)) {
        return cli::finish(Err(message));
    }
    match command {
        Command::Check(check) => cli::finish(check.execute()),
        Command::Why(why) => cli::finish(why.execute()),
        Command::Facts(facts) => cli::finish(facts.execute()),
        Command::Run(run) => cli::finish(run.execute()),
        Command::Explain(explain) => cli::finish(explain.execute()),
        Command::Completions { shell } => cli::finish(Ok(cli::completions(shell, Arguments::command()))),
        Command::Lsp { stdio: _ } => lsp::serve(options()),
    }
}

/// The options that hold unless the user says otherwise.
fn options() -> cyclens_ide::Options {
    // Lets the tests see a panic through the real binary. A release build has no such switch.
    let sabotage = cfg!(debug_assertions).then(|| std::env::var("CYCLENS_SABOTAGE").ok()).flatten();
    cyclens_ide::Options { sabotage, ..Default::default() }
}
