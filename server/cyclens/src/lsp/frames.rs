//! Reads the client's frames, and passes on only those that tower-lsp accepts: it stops for good at any other.

use std::io::{BufRead, Read};

use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Id, Request, Response};

/// Stands in for a bad frame. Its parameters are the response to send.
pub(super) const REJECTED: &str = "cyclens/rejected";

const MAX_BODY: usize = 64 << 20;
const MAX_LINE: usize = 4096;

/// Ends at `exit`, or with its input.
pub(super) struct Frames<R> {
    input: R,
    pub saw_shutdown: bool,
}

impl<R: BufRead> Frames<R> {
    pub(super) fn new(input: R) -> Self {
        Self { input, saw_shutdown: false }
    }

    /// The last bytes of the next line. It may start with all of a body that was refused.
    fn line(&mut self) -> Option<String> {
        let mut line = Vec::new();
        while !line.ends_with(b"\n") {
            line.drain(..line.len().saturating_sub(MAX_LINE));
            self.input.by_ref().take(MAX_LINE as u64).read_until(b'\n', &mut line).ok().filter(|&read| read > 0)?;
        }
        Some(String::from_utf8_lossy(&line).trim().to_ascii_lowercase())
    }

    /// A bad length cannot be trusted to skip by, so after one the search for the next header simply goes on.
    fn body(&mut self) -> Option<Result<Vec<u8>, Error>> {
        let mut length = None;
        loop {
            let line = self.line()?;
            match (line.rsplit_once("content-length:"), length) {
                (Some((_, digits)), _) => length = Some(digits.trim().parse::<usize>().ok()),
                (None, Some(Some(length @ 1..=MAX_BODY))) if line.is_empty() => {
                    let mut body = vec![0; length];
                    return self.input.read_exact(&mut body).ok().map(|()| Ok(body));
                }
                (None, Some(_)) if line.is_empty() => {
                    let message = format!("a frame's length must be from 1 to {MAX_BODY} bytes").into();
                    return Some(Err(Error { message, ..Error::parse_error() }));
                }
                (None, _) => {}
            }
        }
    }
}

impl<R: BufRead> Iterator for Frames<R> {
    type Item = Vec<u8>;

    fn next(&mut self) -> Option<Vec<u8>> {
        let message = self.body()?.map_or_else(|error| rejection(Id::Null, error), |body| message(&body));
        self.saw_shutdown |= message["method"] == "shutdown";
        let body = (message["method"] != "exit").then(|| message.to_string())?;
        Some(format!("Content-Length: {}\r\n\r\n{body}", body.len()).into_bytes())
    }
}

fn rejection(id: Id, error: Error) -> Value {
    json!({"jsonrpc": "2.0", "method": REJECTED, "params": Response::from_error(id, error)})
}

fn message(body: &[u8]) -> Value {
    let text = without_lone_surrogates(&String::from_utf8_lossy(body));
    let Ok(mut message) = serde_json::from_str::<Value>(&text) else {
        return rejection(Id::Null, Error::parse_error());
    };
    if let Some(members) = message.as_object_mut() {
        members.retain(|name, value| !(name == "params" && value.is_null()));
    }
    if message.is_object() && (Request::deserialize(&message).is_ok() || Response::deserialize(&message).is_ok()) {
        return message;
    }
    rejection(Id::deserialize(&message["id"]).unwrap_or(Id::Null), Error::invalid_request())
}

/// An editor may hold half an emoji, which no Rust string can. U+FFFD is as long in UTF-16.
fn without_lone_surrogates(json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let (mut mended, mut rest) = (String::with_capacity(json.len()), json);
    while let Some(at) = rest.find('\\') {
        mended += &rest[..at];
        rest = &rest[at..];
        let (length, lone) = match unit(rest) {
            Some(0xd800..0xdc00) if matches!(unit(&rest[6..]), Some(0xdc00..0xe000)) => (12, false),
            Some(0xd800..0xe000) => (6, true),
            _ => (if rest.starts_with("\\\\") { 2 } else { 1 }, false),
        };
        mended += if lone { "\\ufffd" } else { &rest[..length] };
        rest = &rest[length..];
    }
    mended + rest
}

#[cfg(test)]
mod tests {
    use super::without_lone_surrogates;

    #[test]
    fn only_lone_surrogates_are_replaced() {
        assert_eq!(
            without_lone_surrogates(r"\ud83d\ude00 \ud83d! \ude00 \\ud83d \u00e9\n\"),
            r"\ud83d\ude00 \ufffd! \ufffd \\ud83d \u00e9\n\"
        );
    }
}
