//! The seal on Linux: a seccomp filter that lists the system calls which stay inside the process.

mod trap;

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::os::fd::RawFd;

use libc::*;
use seccompiler::SeccompCmpOp::{Eq, Ge, Le, MaskedEq, Ne};
use seccompiler::{
    BackendError, BpfProgram, SeccompAction, SeccompCmpArgLen, SeccompCmpOp, SeccompCondition, SeccompFilter,
    SeccompRule,
};

#[rustfmt::skip]
const FREE: &[c_long] = &[
    // Memory
    SYS_brk, SYS_mmap, SYS_mremap, SYS_munmap, SYS_mprotect, SYS_madvise, SYS_membarrier,
    // Its own threads and signals
    SYS_futex, SYS_sched_yield, SYS_sched_getaffinity, SYS_set_robust_list, SYS_rseq, SYS_exit, SYS_exit_group,
    SYS_rt_sigprocmask, SYS_rt_sigreturn, SYS_sigaltstack, SYS_restart_syscall,
    // Clocks, timers and waiting
    SYS_clock_gettime, SYS_clock_getres, SYS_gettimeofday, SYS_times, SYS_nanosleep, SYS_clock_nanosleep,
    SYS_timer_create, SYS_timer_settime, SYS_timer_delete, SYS_ppoll, SYS_pselect6, SYS_epoll_create1, SYS_epoll_ctl,
    SYS_epoll_pwait, SYS_eventfd2, SYS_pipe2,
    // Questions about itself
    SYS_getpid, SYS_gettid, SYS_getppid, SYS_getuid, SYS_geteuid, SYS_getgid, SYS_getegid, SYS_getresuid,
    SYS_getresgid, SYS_getgroups, SYS_getrusage, SYS_getrandom, SYS_uname, SYS_sysinfo, SYS_umask,
    // Looking at files
    SYS_getcwd, SYS_chdir, SYS_fstat, SYS_newfstatat, SYS_statx, SYS_faccessat, SYS_faccessat2, SYS_readlinkat,
    // The second filter has its say on these.
    SYS_close, SYS_clone3,
];
#[cfg(target_arch = "x86_64")]
const OLDER: &[c_long] =
    &[SYS_stat, SYS_lstat, SYS_access, SYS_readlink, SYS_poll, SYS_select, SYS_epoll_wait, SYS_pipe, SYS_time];
#[cfg(target_arch = "aarch64")]
const OLDER: &[c_long] = &[];

/// Allowed unless the descriptor was cut. Nothing outside can be opened for writing, and no socket can be made.
const ON_DESCRIPTORS: &[c_long] =
    &[SYS_read, SYS_readv, SYS_pread64, SYS_lseek, SYS_getdents64, SYS_write, SYS_writev, SYS_sendto, SYS_recvfrom];

/// A call is matched if it meets all the conditions of one rule, or if it has no rules.
type Rules = BTreeMap<c_long, Vec<SeccompRule>>;
type Built<T> = Result<T, BackendError>;

/// False if this kernel has no seccomp, as under some emulators.
pub fn seal(usable: &[RangeInclusive<RawFd>]) -> bool {
    let Ok(programs) = programs(usable) else { return false };
    trap::install();
    programs.iter().all(|program| seccompiler::apply_filter_all_threads(program).is_ok())
}

fn programs(usable: &[RangeInclusive<RawFd>]) -> Built<[BpfProgram; 2]> {
    let compile = |rules, otherwise, matched| {
        SeccompFilter::new(rules, otherwise, matched, std::env::consts::ARCH.try_into()?)?.try_into()
    };
    Ok([
        compile(declined(usable)?, SeccompAction::Allow, SeccompAction::Errno(ENOSYS as u32))?,
        compile(allowed(usable)?, SeccompAction::Trap, SeccompAction::Allow)?,
    ])
}

fn allowed(usable: &[RangeInclusive<RawFd>]) -> Built<Rules> {
    let mut rules: Rules = FREE.iter().chain(OLDER).map(|&call| (call, Vec::new())).collect();
    let within = |range: &RangeInclusive<RawFd>| rule(&[(0, Ge, *range.start()), (0, Le, *range.end())]);
    let open = usable.iter().map(within).collect::<Built<Vec<_>>>()?;
    rules.extend(ON_DESCRIPTORS.iter().map(|&call| (call, open.clone())));
    let whole = |index, value| SeccompCondition::new(index, SeccompCmpArgLen::Qword, Eq, value);
    rules.extend([
        (SYS_openat, vec![SeccompRule::new(vec![whole(trap::MARK_POSITION, trap::MARK)?])?]),
        (SYS_clone, vec![rule(&[(0, MaskedEq(CLONE_THREAD as u64), CLONE_THREAD)])?]),
        (SYS_tgkill, one_of(0, &[std::process::id() as c_int])?),
        (SYS_rt_sigaction, vec![rule(&[(0, Ne, SIGSYS)])?]),
        (SYS_prlimit64, vec![SeccompRule::new(vec![whole(2, 0)?])?]),
        (SYS_prctl, one_of(0, &[PR_SET_NAME, PR_GET_NAME, PR_SET_VMA])?),
        (SYS_fcntl, one_of(1, &[F_GETFD, F_SETFD, F_GETFL, F_SETFL])?),
        (SYS_ioctl, one_of(1, &[TCGETS as c_int, TCGETS2 as c_int, TIOCGWINSZ as c_int, FIONREAD as c_int])?),
    ]);
    Ok(rules)
}

/// These fail, and the run goes on.
fn declined(usable: &[RangeInclusive<RawFd>]) -> Built<Rules> {
    // A filter cannot see what `clone3` is asked for, and the C library then tries `clone`.
    let mut rules = Rules::from([(SYS_clone3, Vec::new())]);
    // The collector closes forgotten files. A cut descriptor's number must not go to a new file.
    let mut next = 0;
    for range in usable {
        if next < *range.start() {
            rules.entry(SYS_close).or_default().push(rule(&[(0, Ge, next), (0, Le, range.start() - 1)])?);
        }
        next = range.end().saturating_add(1);
    }
    Ok(rules)
}

fn one_of(index: u8, values: &[c_int]) -> Built<Vec<SeccompRule>> {
    values.iter().map(|&value| rule(&[(index, Eq, value)])).collect()
}

/// Each condition has an argument's position, a comparison and a value.
fn rule(conditions: &[(u8, SeccompCmpOp, c_int)]) -> Built<SeccompRule> {
    let conditions = conditions.iter().cloned().map(|(index, comparison, value)| {
        SeccompCondition::new(index, SeccompCmpArgLen::Dword, comparison, value as u64)
    });
    SeccompRule::new(conditions.collect::<Built<_>>()?)
}
