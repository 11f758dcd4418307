//! The findings as SARIF 2.1.0.

use std::path::Path;

use cyclens_ide::{Diagnostic, Note, Severity, Span, Text, Unit};
use itertools::Itertools;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use super::report::Report;
use crate::explanations;
use crate::files::Unreadable;

const SCHEMA: &str = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');

/// Relative to the working folder where it can be, since that is what a code host matches.
fn artifact(path: &Path) -> Value {
    let path = std::env::current_dir().ok().and_then(|here| path.strip_prefix(here).ok()).unwrap_or(path);
    let written = path.strip_prefix(".").unwrap_or(path).to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    let escaped = utf8_percent_encode(&written, ESCAPED).to_string();
    json!({"uri": if path.is_absolute() { format!("file:///{}", escaped.trim_start_matches('/')) } else { escaped }})
}

fn location(path: &Path, text: &Text, span: Span) -> Value {
    let [start, end] = [span.start, span.end].map(|offset| text.position(offset, Unit::Utf16));
    let region = json!({"startLine": start.line + 1, "startColumn": start.column + 1, "endLine": end.line + 1, "endColumn": end.column + 1});
    json!({"physicalLocation": {"artifactLocation": artifact(path), "region": region}})
}

/// Square brackets would start a link.
fn message(text: &str) -> Value {
    json!({"text": text.replace('[', "\\[").replace(']', "\\]")})
}

fn result(report: &Report, diagnostic: &Diagnostic) -> Value {
    let place = |note: &Note| {
        let (path, text) =
            note.file.as_ref().map_or((Path::new(&report.file), &report.text), |file| (&file.path, &file.text));
        let mut place = location(path, text, note.span);
        place["message"] = message(&note.text);
        place
    };
    let numbered = |(id, note)| {
        let mut place = place(note);
        place["id"] = json!(id);
        place
    };
    let mut result = json!({
        "ruleId": diagnostic.code,
        "ruleIndex": explanations::of_codes().position(|each| each.code == diagnostic.code).map_or(-1, |index| index as i64),
        "level": match diagnostic.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Information | Severity::Hint => "note",
        },
        "message": message(&diagnostic.message),
        "locations": [location(Path::new(&report.file), &report.text, diagnostic.span)],
        "relatedLocations": diagnostic.related.iter().enumerate().map(numbered).collect_vec(),
    });
    if let Some(fingerprint) = &diagnostic.fingerprint {
        result["partialFingerprints"] = json!({"cyclensWalk/v1": fingerprint});
    }
    if diagnostic.is_reproduced {
        let walk = Note { span: diagnostic.span, file: None, text: "this never ends".to_owned() };
        let steps = diagnostic.related.iter().chain([&walk]).map(|step| json!({"location": place(step)}));
        result["codeFlows"] = json!([{"threadFlows": [{"locations": steps.collect_vec()}]}]);
    }
    result
}

pub(super) fn log(reports: &[Report], unreadable: &[Unreadable], is_complete: bool) -> Value {
    let rules = explanations::of_codes().map(|each| {
        json!({"id": each.code, "shortDescription": {"text": each.summary}, "help": {"text": each.text, "markdown": each.text}})
    });
    let notice = |(path, text): &Unreadable| {
        let location = json!({"physicalLocation": {"artifactLocation": artifact(path)}});
        json!({"level": "error", "message": message(text), "locations": [location], "associatedRule": {"id": "unreadable"}})
    };
    json!({
        "$schema": SCHEMA,
        "version": "2.1.0",
        "runs": [{
            "tool": {"driver": {"name": "cyclens", "semanticVersion": env!("CARGO_PKG_VERSION"), "rules": rules.collect_vec()}},
            "invocations": [{"executionSuccessful": is_complete, "toolExecutionNotifications": unreadable.iter().map(notice).collect_vec()}],
            "columnKind": "utf16CodeUnits",
            "results": reports.iter().flat_map(|report| report.diagnostics.iter().map(move |each| result(report, each))).collect_vec(),
        }],
    })
}
