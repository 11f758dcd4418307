//! Answers for the handlers when they cannot: on a panic, and for a frame that was rejected.

use std::panic::AssertUnwindSafe;
use std::task::{Context, Poll};

use futures_util::FutureExt;
use futures_util::future::{BoxFuture, ready};
use tower_lsp::jsonrpc::{Error, Request, Response};
use tower_service::Service;

use super::frames::REJECTED;

pub(super) struct Guard<S>(pub S);

impl<S> Service<Request> for Guard<S>
where
    S: Service<Request, Response = Option<Response>, Future: Send + 'static, Error: Send + 'static>,
{
    type Response = Option<Response>;
    type Error = S::Error;
    type Future = BoxFuture<'static, Result<Self::Response, S::Error>>;

    fn poll_ready(&mut self, context: &mut Context<'_>) -> Poll<Result<(), S::Error>> {
        self.0.poll_ready(context)
    }

    fn call(&mut self, request: Request) -> Self::Future {
        if request.method() == REJECTED {
            return ready(Ok(request.params().and_then(|response| serde_json::from_value(response.clone()).ok())))
                .boxed();
        }
        let failure = request.id().map(|id| Response::from_error(id.clone(), Error::internal_error()));
        AssertUnwindSafe(self.0.call(request)).catch_unwind().map(|answer| answer.unwrap_or(Ok(failure))).boxed()
    }
}
