//! Shows the user that an analysis is taking long, and lets them cancel it.

use std::time::Duration;

use tokio::sync::oneshot;
use tower_lsp::Client;
use tower_lsp::lsp_types::notification::Progress;
use tower_lsp::lsp_types::request::WorkDoneProgressCreate;
use tower_lsp::lsp_types::*;

/// Shorter work is not worth a message.
const QUIET: Duration = Duration::from_millis(300);

pub(super) fn token(job: u64) -> ProgressToken {
    ProgressToken::String(format!("cyclens/analysis/{job}"))
}

pub(super) fn file_name(uri: &Url) -> Option<String> {
    Some(uri.to_file_path().ok()?.file_name()?.to_string_lossy().into_owned())
}

/// Reports work on `subject` until the result is dropped.
pub(super) fn report(client: Client, job: u64, subject: Option<String>) -> oneshot::Sender<()> {
    let (running, mut ended) = oneshot::channel();
    tokio::spawn(async move {
        let create =
            || client.send_request::<WorkDoneProgressCreate>(WorkDoneProgressCreateParams { token: token(job) });
        if tokio::time::timeout(QUIET, &mut ended).await.is_ok() || create().await.is_err() {
            return;
        }
        let send = |value| {
            client.send_notification::<Progress>(ProgressParams {
                token: token(job),
                value: ProgressParamsValue::WorkDone(value),
            })
        };
        let title = "Analysing".to_owned();
        send(WorkDoneProgress::Begin(WorkDoneProgressBegin {
            title,
            cancellable: Some(true),
            message: subject,
            percentage: None,
        }))
        .await;
        _ = ended.await;
        send(WorkDoneProgress::End(WorkDoneProgressEnd::default())).await;
    });
    running
}
