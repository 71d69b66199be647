//! The child's signals, memory and time.

use std::{fs, io, mem};

/// Those sent to the whole process group are for the parent, whose handlers must not run twice.
const IGNORED: [libc::c_int; 9] = [
    libc::SIGHUP,
    libc::SIGINT,
    libc::SIGQUIT,
    libc::SIGTERM,
    libc::SIGUSR1,
    libc::SIGUSR2,
    libc::SIGWINCH,
    libc::SIGCONT,
    libc::SIGTSTP,
];

/// Columns of /proc/self/statm.
const ADDRESSES: usize = 0;
const DATA: usize = 5;

/// From here on it hears no signal that is meant for its parent, and on Linux it dies with that.
pub fn detach(parent: libc::pid_t) {
    // SAFETY: these change only how this process takes signals.
    unsafe {
        for signal in IGNORED {
            libc::signal(signal, libc::SIG_IGN);
        }
        #[cfg(target_os = "linux")]
        libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL as libc::c_ulong);
        if libc::getppid() != parent {
            super::leave();
        }
    }
}

/// `bytes` is beyond what it has now. The parent keeps the time too, unless it is gone.
pub fn cap(seconds: u32, cpu_seconds: u32, bytes: u64) {
    let limit = |resource, soft: u64, hard: u64| {
        let most = libc::rlimit { rlim_cur: soft as libc::rlim_t, rlim_max: hard as libc::rlim_t };
        // SAFETY: it only reads the struct. It fails where the limit is lower already.
        unsafe { libc::setrlimit(resource, &most) };
    };
    limit(libc::RLIMIT_CORE, 0, 0);
    limit(libc::RLIMIT_CPU, cpu_seconds.into(), u64::from(cpu_seconds) + 1);
    // Each thread reserves addresses that it may never use, so those have a looser limit.
    for (resource, column, allowance) in [(libc::RLIMIT_DATA, DATA, bytes), (libc::RLIMIT_AS, ADDRESSES, 4 * bytes)] {
        if let Some(present) = bytes_in(column) {
            limit(resource, present + allowance, present + allowance);
        }
    }
    // SAFETY: either signal ends this process.
    unsafe {
        libc::signal(libc::SIGXCPU, libc::SIG_DFL);
        libc::signal(libc::SIGALRM, libc::SIG_DFL);
        libc::alarm(seconds.saturating_add(1));
    }
}

fn bytes_in(column: usize) -> Option<u64> {
    let pages: u64 = fs::read_to_string("/proc/self/statm").ok()?.split(' ').nth(column)?.parse().ok()?;
    // SAFETY: it only reads a setting.
    Some(pages * u64::try_from(unsafe { libc::sysconf(libc::_SC_PAGESIZE) }).ok()?)
}

/// The most memory that it has held, for systems that do not enforce a limit.
pub fn peak_bytes() -> i64 {
    // SAFETY: the struct is all numbers, and outlives the call.
    let usage = unsafe {
        let mut usage: libc::rusage = mem::zeroed();
        libc::getrusage(libc::RUSAGE_SELF, &mut usage);
        usage
    };
    usage.ru_maxrss as i64 * if cfg!(target_os = "macos") { 1 } else { 1024 }
}

/// A write to a shared mapping would reach a file or another process with no system call. Now it is a crash.
pub fn protect_shared_memory() -> io::Result<()> {
    if !cfg!(target_os = "linux") {
        return Ok(());
    }
    for (start, end) in String::from_utf8_lossy(&fs::read("/proc/self/maps")?).lines().filter_map(writable_and_shared) {
        // SAFETY: it is a whole mapping, and none that Ruby or this library writes to.
        if unsafe { libc::mprotect(start as *mut libc::c_void, end - start, libc::PROT_READ) } != 0 {
            return Err(io::Error::last_os_error());
        }
    }
    Ok(())
}

fn writable_and_shared(mapping: &str) -> Option<(usize, usize)> {
    let (addresses, rest) = mapping.split_once(' ')?;
    let (start, end) = matches!(rest.as_bytes(), [_, b'w', _, b's', ..]).then(|| addresses.split_once('-'))??;
    Some((usize::from_str_radix(start, 16).ok()?, usize::from_str_radix(end, 16).ok()?))
}
