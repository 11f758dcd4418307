//! A file of known findings, so that only new ones fail a check.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::Path;

use cyclens_ide::Severity;
use serde::{Deserialize, Serialize};

use super::report::Report;

const VERSION: u64 = 1;

#[derive(Deserialize, Serialize)]
pub(super) struct Baseline {
    version: u64,
    findings: Vec<Finding>,
}

/// Only the fingerprint is compared. The rest is for those who review the file.
#[derive(Deserialize, Serialize)]
struct Finding {
    fingerprint: String,
    #[serde(default)]
    file: String,
    #[serde(default)]
    code: String,
}

impl Baseline {
    /// The warnings of `reports`.
    pub(super) fn of(reports: &[Report]) -> Self {
        let findings = reports.iter().flat_map(|report| {
            report.diagnostics.iter().filter(|each| each.severity == Severity::Warning).filter_map(|each| {
                Some(Finding {
                    fingerprint: each.fingerprint.clone()?,
                    file: report.file.replace('\\', "/"),
                    code: each.code.to_owned(),
                })
            })
        });
        Self { version: VERSION, findings: findings.collect() }
    }

    pub(super) fn read(path: &Path) -> Result<Self, String> {
        let fail = |cause: &dyn std::fmt::Display| format!("cannot use the baseline {}: {cause}", path.display());
        let text = std::fs::read_to_string(path).map_err(|error| fail(&error))?;
        let json: serde_json::Value =
            serde_json::from_str(text.trim_start_matches('\u{feff}')).map_err(|error| fail(&error))?;
        match json["version"].as_u64() {
            Some(VERSION) => serde_json::from_value(json).map_err(|error| fail(&error)),
            Some(other) => Err(fail(&format!("it has version {other}, and this cyclens reads version {VERSION}"))),
            None => Err(fail(&"it has no version")),
        }
    }

    /// Replaces the file in one step. Any other file than a baseline is left alone.
    pub(super) fn write(&self, path: &Path) -> Result<(), String> {
        let fail = |cause: &dyn std::fmt::Display| format!("cannot write the baseline {}: {cause}", path.display());
        let (target, old) = (path.canonicalize().unwrap_or_else(|_| path.to_owned()), path.metadata().ok());
        if old.as_ref().is_some_and(|old| old.len() > 0) {
            Self::read(path).map_err(|cause| format!("{cause}. Delete it to write a new one"))?;
        }
        let write = || {
            let folder = target.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
            let mut file = tempfile::Builder::new().make_in(folder, |name| std::fs::File::create_new(name))?;
            file.write_all((serde_json::to_string_pretty(self)? + "\n").as_bytes())?;
            old.map_or(Ok(()), |old| file.as_file().set_permissions(old.permissions()))?;
            file.as_file().sync_all()?;
            file.persist(&target).map(drop).map_err(std::io::Error::from)
        };
        write().map_err(|error| fail(&error))
    }

    /// Takes its findings out of `reports`. Gives how many it took, and how many of its own are gone.
    pub(super) fn apply(&self, reports: &mut [Report]) -> (usize, usize) {
        let mut left = BTreeMap::<&str, Vec<&str>>::new();
        self.findings.iter().for_each(|finding| left.entry(&finding.fingerprint).or_default().push(&finding.file));
        // Modules may repeat a class, so each finding first takes the entry for its own file.
        for is_exact in [true, false] {
            for Report { file, diagnostics, .. } in &mut *reports {
                diagnostics.retain(|diagnostic| {
                    let Some(files) = diagnostic.fingerprint.as_deref().and_then(|each| left.get_mut(each)) else {
                        return true;
                    };
                    files
                        .iter()
                        .position(|own| !is_exact || *own == file.replace('\\', "/"))
                        .map(|at| files.remove(at))
                        .is_none()
                });
            }
        }
        let gone = left.values().map(Vec::len).sum::<usize>();
        (self.findings.len() - gone, gone)
    }
}
