//! How much memory the machine can spare for a job.

use std::fs::read_to_string;
use std::path::Path;

/// Three quarters of the tightest limit that the system names. `stacks` is the address space that the threads reserve.
pub fn spare_bytes(stacks: u64) -> Option<u64> {
    let address_space = address_space().map(|bytes| bytes.saturating_sub(stacks));
    let limits = [physical(), available(), control_group(), address_space];
    limits.into_iter().flatten().min().map(|most| most / 4 * 3)
}

/// The first number after `label` in a file of Linux's.
fn number_in(path: impl AsRef<Path>, label: &str) -> Option<u64> {
    let text = read_to_string(path).ok()?;
    let rest = text.lines().find_map(|line| line.strip_prefix(label))?;
    rest.split_whitespace().next()?.parse().ok()
}

fn available() -> Option<u64> {
    number_in("/proc/meminfo", "MemAvailable:")?.checked_mul(1024)
}

/// What `ulimit -v` sets.
fn address_space() -> Option<u64> {
    number_in("/proc/self/limits", "Max address space")
}

/// What a container or Slurm sets: the least limit of the process's group and of those above it.
fn control_group() -> Option<u64> {
    let limit = |line: &str| {
        let (root, file, group) = match line.splitn(3, ':').collect::<Vec<_>>()[..] {
            [_, "", group] => ("/sys/fs/cgroup", "memory.max", group),
            [_, "memory", group] => ("/sys/fs/cgroup/memory", "memory.limit_in_bytes", group),
            _ => return None,
        };
        let groups = Path::new(group.trim_start_matches('/')).ancestors();
        groups
            .filter_map(|group| number_in(Path::new(root).join(group).join(file), ""))
            .min()
    };
    let groups = read_to_string("/proc/self/cgroup").ok()?;
    groups.lines().filter_map(limit).min()
}

#[cfg(unix)]
#[allow(
    unsafe_code,
    reason = "the standard library cannot ask for the size of the memory"
)]
fn physical() -> Option<u64> {
    // SAFETY: `sysconf` only returns a number.
    let ask = |name| u64::try_from(unsafe { libc::sysconf(name) }).ok();
    ask(libc::_SC_PHYS_PAGES)?.checked_mul(ask(libc::_SC_PAGESIZE)?)
}

#[cfg(not(unix))]
fn physical() -> Option<u64> {
    None
}
