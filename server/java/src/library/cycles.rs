//! Reads `library/cycles.txt`.

use std::sync::LazyLock;

use cyclens_ir::PlatformCycle;
use itertools::Itertools;

pub(crate) static CYCLES: LazyLock<Vec<PlatformCycle>> = LazyLock::new(|| {
    let rows =
        include_str!("../../library/cycles.txt").lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
    let cycle = |row: &'static str| {
        let (needs, may_take, not_among, reason) = row.split(';').collect_tuple().expect("a row has four parts");
        PlatformCycle {
            needs: needs
                .split_whitespace()
                .map(|names| names.split('|').filter_map(|name| name.rsplit('.').next()).collect())
                .collect(),
            behind: needs.split([' ', '|']).filter_map(|name| name.rsplitn(2, '.').collect_tuple()).collect(),
            may_take: may_take.split_whitespace().collect(),
            not_among: not_among.split_whitespace().collect(),
            reason: reason.trim(),
        }
    };
    rows.map(cycle).collect()
});
