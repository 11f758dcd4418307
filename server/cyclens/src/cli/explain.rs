//! `cyclens explain`

use clap::Args;
use itertools::Itertools;

use super::Answer;
use crate::explanations;

#[derive(Args)]
pub(crate) struct Explain {
    /// A code such as may-cycle, or an origin such as two-way. Without one, all are listed
    code: Option<String>,
}

impl Explain {
    pub(crate) fn execute(self) -> Result<Answer, String> {
        let explanations = || explanations::of_codes().chain(explanations::of_origins());
        let stdout = match self.code {
            None => explanations().map(|each| format!("{:20}{}\n", each.code, each.summary)).join(""),
            Some(code) => {
                let unknown = || {
                    format!(
                        "there is no code `{code}`. The codes are {}",
                        explanations().map(|each| each.code).join(", ")
                    )
                };
                let found = explanations().find(|each| each.code.eq_ignore_ascii_case(&code)).ok_or_else(unknown)?;
                format!("{}: {}\n", found.code, found.text)
            }
        };
        Ok(Answer { stdout, ..Answer::default() })
    }
}
