//! What happens at a system call that the filter refuses: the run is stopped, unless it opens a file harmlessly.

#![allow(non_upper_case_globals, reason = "libc names the system calls")]

use std::{io, mem, ptr};

use libc::*;

use crate::sandbox::stop;

/// The filter lets `openat` through with this in an argument that the call does not use.
pub const MARK: u64 = 0x7274_725f_6f70_656e;
pub const MARK_POSITION: u8 = 4;

/// The minor numbers of the memory devices.
const NULL: c_uint = 3;
const ENDLESS: [c_uint; 3] = [5, 8, 9];

/// How `siginfo_t` starts for SIGSYS.
#[repr(C)]
struct Refusal {
    header: [c_int; 4],
    address: *const c_void,
    call: c_int,
}

pub fn install() {
    // SAFETY: zeros are a valid action, and the handler has the signature that SA_SIGINFO asks for.
    unsafe {
        let mut action: sigaction = mem::zeroed();
        action.sa_sigaction = refused as *const () as usize;
        action.sa_flags = SA_SIGINFO;
        sigaction(SIGSYS, &action, ptr::null_mut());
        // A crash must not be handed to a program that collects core dumps.
        prctl(PR_SET_DUMPABLE, 0 as c_ulong);
    }
}

extern "C" fn refused(_signal: c_int, refusal: *const Refusal, context: *mut ucontext_t) {
    // SAFETY: the kernel passes both, and they live until the handler returns.
    let (call, machine) = unsafe { (c_long::from((*refusal).call), &mut (*context).uc_mcontext) };
    let outcome = match (call, arguments(machine)) {
        (SYS_openat, [directory, path, flags]) => open_harmlessly(directory as c_int, path, flags as c_int),
        #[cfg(target_arch = "x86_64")]
        (SYS_open, [path, flags, _]) => open_harmlessly(AT_FDCWD, path, flags as c_int),
        _ => Err(reason(call)),
    };
    match outcome {
        Ok(result) => set_result(machine, result),
        Err(reason) => stop(reason),
    }
}

/// A filter cannot tell a file from a named pipe or a terminal, where even reading takes from another process.
fn open_harmlessly(directory: c_int, path: c_long, flags: c_int) -> Result<c_long, &'static str> {
    // SAFETY: the struct is all numbers, and the kernel checks the path's address.
    let status = unsafe {
        let mut status: stat = mem::zeroed();
        (fstatat(directory, path as *const c_char, &mut status, 0) == 0).then_some(status)
    };
    let kind = status.map(|status| status.st_mode & S_IFMT);
    let device = status.filter(|it| kind == Some(S_IFCHR) && major(it.st_rdev) == 1).map(|it| minor(it.st_rdev));
    if device != Some(NULL) {
        if flags & (O_ACCMODE | O_CREAT | O_TRUNC) != O_RDONLY {
            return Err("it writes a file");
        }
        if !matches!(kind, None | Some(S_IFREG | S_IFDIR)) && !device.is_some_and(|minor| ENDLESS.contains(&minor)) {
            return Err("it opens a device or a pipe");
        }
    }
    // SAFETY: it is the call that the program made, and it creates nothing.
    let result = unsafe { syscall(SYS_openat, directory, path, flags & !O_CREAT, 0, MARK) };
    Ok(if result < 0 { -c_long::from(io::Error::last_os_error().raw_os_error().unwrap_or(EIO)) } else { result })
}

fn reason(call: c_long) -> &'static str {
    match call {
        SYS_read | SYS_readv | SYS_pread64 | SYS_lseek | SYS_getdents64 | SYS_write | SYS_writev | SYS_pwrite64 => {
            "it uses a file or a connection that was already open"
        }
        SYS_unlinkat | SYS_mkdirat | SYS_renameat2 | SYS_linkat | SYS_symlinkat | SYS_fchmodat | SYS_fchownat
        | SYS_truncate | SYS_ftruncate | SYS_utimensat | SYS_mknodat => "it changes a file",
        #[cfg(target_arch = "x86_64")]
        SYS_unlink | SYS_rmdir | SYS_mkdir | SYS_rename | SYS_link | SYS_symlink | SYS_chmod | SYS_chown => {
            "it changes a file"
        }
        SYS_flock | SYS_fcntl => "it locks or copies an open file",
        SYS_socket | SYS_socketpair | SYS_connect | SYS_accept | SYS_accept4 | SYS_sendto | SYS_sendmsg
        | SYS_recvfrom | SYS_recvmsg | SYS_getsockname | SYS_getpeername | SYS_getsockopt | SYS_setsockopt
        | SYS_shutdown => "it uses the network",
        SYS_clone | SYS_execve | SYS_execveat => "it starts a process",
        #[cfg(target_arch = "x86_64")]
        SYS_fork | SYS_vfork => "it starts a process",
        SYS_kill | SYS_tgkill => "it signals a process",
        _ => "it makes a system call that may reach outside the process",
    }
}

#[cfg(target_arch = "x86_64")]
fn arguments(machine: &mcontext_t) -> [c_long; 3] {
    [REG_RDI, REG_RSI, REG_RDX].map(|register| machine.gregs[register as usize])
}

#[cfg(target_arch = "x86_64")]
fn set_result(machine: &mut mcontext_t, result: c_long) {
    machine.gregs[REG_RAX as usize] = result;
}

#[cfg(target_arch = "aarch64")]
fn arguments(machine: &mcontext_t) -> [c_long; 3] {
    [0, 1, 2].map(|register| machine.regs[register] as c_long)
}

#[cfg(target_arch = "aarch64")]
fn set_result(machine: &mut mcontext_t, result: c_long) {
    machine.regs[0] = result as _;
}
