//! The language server. No other module knows LSP types.
//!
//! Input passes through `frames`, which drops what would stop tower-lsp, and `guard`, which contains
//! panics, to the handlers in `server`. `documents` analyses in the background; `convert` translates.

mod capabilities;
mod convert;
mod documents;
mod frames;
mod guard;
mod pages;
mod preview_worker;
mod previews;
mod progress;
mod server;
mod settings;
mod watch;
mod workspace;
mod workspace_files;
mod workspace_worker;

use std::process::exit;
use std::time::Duration;

use cyclens_ide::Options;
use tokio::io::{AsyncWriteExt, duplex};
use tokio::runtime::Builder;
use tower_lsp::LspService;

use self::frames::Frames;
use self::guard::Guard;
use self::server::Server;

const BUFFER: usize = 1 << 16;

/// How long answers that are still in work may take once the client has left.
const GRACE: Duration = Duration::from_millis(500);

/// Exits with 0 if the client asked for a shutdown before it left, and otherwise with 1.
pub(crate) fn serve(options: Options) -> ! {
    let runtime = Builder::new_multi_thread().worker_threads(2).enable_time().build().expect("threads can be started");
    let ((mut to_server, requests), (responses, mut from_server)) = (duplex(BUFFER), duplex(BUFFER));
    let handle = runtime.handle().clone();
    let reading = runtime.spawn_blocking(move || {
        let mut frames = Frames::new(std::io::stdin().lock());
        _ = frames.try_for_each(|frame| handle.block_on(to_server.write_all(&frame)));
        frames.saw_shutdown
    });
    let writing = runtime.spawn(async move {
        if tokio::io::copy(&mut from_server, &mut tokio::io::stdout()).await.is_err() {
            // Nobody is listening any more.
            exit(1);
        }
    });
    runtime.spawn(async move {
        let (service, socket) = LspService::build(|client| Server::new(client, options))
            .custom_method("cyclens/heap", Server::heap)
            .custom_method("window/workDoneProgress/cancel", Server::cancel_progress)
            .finish();
        // Requests that wait for an analysis each hold a slot, and an edit must still get one.
        tower_lsp::Server::new(requests, responses, socket).concurrency_level(4096).serve(Guard(service)).await;
    });
    let orderly = runtime.block_on(async {
        let orderly = reading.await.unwrap_or(false);
        _ = tokio::time::timeout(GRACE, writing).await;
        orderly
    });
    // Returning would wait for the thread that reads, and for any analysis.
    exit(if orderly { 0 } else { 1 })
}
