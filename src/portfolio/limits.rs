//! What the machine allows, and what the process uses.

use std::fs::read_to_string;

const MB: usize = 1 << 20;
/// Address space that thread stacks and the allocator take without holding anything.
const RESERVED: usize = 450 * MB;

/// Unless a limit is given, the searches take no more than this, and room for so many copies of the input.
const BUDGET_PER_THREAD: usize = 500 * MB;
const COPIES_OF_INPUT: usize = 6;

/// The cores of the affinity mask, within the cgroup's quota.
pub fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

/// The number after a label in a file of the kernel's.
fn number_after(path: &str, label: &str) -> Option<usize> {
    read_to_string(path)
        .ok()?
        .lines()
        .find_map(|line| line.strip_prefix(label)?.split_whitespace().next()?.parse().ok())
}

/// The limit on virtual size, in bytes.
pub fn address_space() -> Option<usize> {
    number_after("/proc/self/limits", "Max address space")
}

fn cgroup_limit() -> Option<usize> {
    let groups = read_to_string("/proc/self/cgroup").unwrap_or_default();
    let limit_files = groups.lines().filter_map(|line| match line.splitn(3, ':').collect::<Vec<_>>()[..] {
        [_, "", group] => Some(("/sys/fs/cgroup", group, "memory.max")),
        [_, "memory", group] => Some(("/sys/fs/cgroup/memory", group, "memory.limit_in_bytes")),
        _ => None,
    });
    let limits = limit_files.flat_map(|(root, group, file)| {
        std::path::Path::new(group)
            .ancestors()
            .filter_map(move |group| number_after(&format!("{root}{}/{file}", group.display()), ""))
    });
    limits.min()
}

/// The bytes that a run may use: what was asked for, or a safe share of what there is.
pub fn memory_limit(asked_mb: Option<usize>) -> usize {
    let usable = address_space().map(|bytes| bytes.saturating_sub(RESERVED).max(bytes / 4));
    let machine =
        || [number_after("/proc/meminfo", "MemTotal:").map(|kb| kb << 10), cgroup_limit()].into_iter().flatten().min();
    let wanted =
        asked_mb.map_or_else(|| machine().map_or(4096 * MB, |bytes| bytes / 4 * 3), |mb| mb.saturating_mul(MB));
    wanted.min(usable.unwrap_or(usize::MAX))
}

/// The bytes that the searches may hold together. The rest is for copies while tables grow.
pub fn search_budget(asked_mb: Option<usize>, threads: usize) -> usize {
    let input = resident("self");
    let free = memory_limit(asked_mb).saturating_sub(input) / 2;
    if asked_mb.is_some() { free } else { free.min(threads * (BUDGET_PER_THREAD + COPIES_OF_INPUT * input)) }
}

/// The resident size of a process, or of `self`, in bytes.
pub fn resident(process: &str) -> usize {
    number_after(&format!("/proc/{process}/status"), "VmRSS:").unwrap_or(0) << 10
}
