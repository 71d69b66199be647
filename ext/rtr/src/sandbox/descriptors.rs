//! The child shares each open file with its parent, offset and all, so it gives them all up.

use std::fs::{self, File};
use std::io::{self, Seek, SeekFrom};
use std::mem::MaybeUninit;
use std::ops::RangeInclusive;
use std::os::fd::{AsRawFd, RawFd};

const LISTING: &str = if cfg!(target_os = "linux") { "/proc/self/fd" } else { "/dev/fd" };
/// The kernel's filter has room for only so many ranges.
const MOST_GAPS: usize = 12;

/// Points each inherited descriptor at the null device, so that its number stays taken.
///
/// Gives the numbers that may still be used, in order. Those of `outputs`, and of their copies, are among them.
pub fn cut(channel: RawFd, kept: &[RawFd], outputs: &[RawFd]) -> io::Result<Vec<RangeInclusive<RawFd>>> {
    let names = fs::read_dir(LISTING)?.map(|entry| Ok(entry?.file_name())).collect::<io::Result<Vec<_>>>()?;
    let numbers = names.iter().filter_map(|name| name.to_str()?.parse().ok());
    let mut open: Vec<_> = numbers.filter_map(|fd| Some((fd, status(fd)?))).collect();
    open.sort_by_key(|(fd, _)| *fd);
    let identity = |status: &libc::stat| (status.st_dev, status.st_ino);
    let printed: Vec<_> = outputs.iter().filter_map(|&fd| status(fd)).map(|status| identity(&status)).collect();

    let null = File::options().read(true).write(true).open("/dev/null")?;
    let (mut own, mut severed) = (Vec::new(), Vec::new());
    for (fd, status) in open {
        // SAFETY: it only compares numbers. Ruby has made these anew since the fork.
        if fd == channel || kept.contains(&fd) || unsafe { rb_sys::rb_reserved_fd_p(fd) } != 0 {
            own.push(fd);
        } else if let Some(copy) = reopened(fd, &status) {
            replace(fd, &copy)?;
        } else {
            replace(fd, &null)?;
            if fd == libc::STDIN_FILENO || !printed.contains(&identity(&status)) {
                severed.push(fd);
            }
        }
    }
    // SAFETY: it only sets flags. A full pipe must make the child wait.
    unsafe { libc::fcntl(channel, libc::F_SETFL, 0) };
    let mut usable: Vec<_> = gaps(&severed).collect();
    own.retain(|fd| !usable.iter().any(|gap| gap.contains(fd)));
    usable.extend(own.into_iter().map(|fd| fd..=fd));
    usable.sort_by_key(|range| *range.start());
    Ok(usable)
}

fn gaps(taken: &[RawFd]) -> impl Iterator<Item = RangeInclusive<RawFd>> {
    let starts = [0].into_iter().chain(taken.iter().map(|fd| fd + 1));
    let between = starts.zip(taken).map(|(start, end)| start..=end - 1).filter(|gap| !gap.is_empty());
    between.take(MOST_GAPS).chain([taken.last().map_or(0, |fd| fd + 1)..=RawFd::MAX])
}

/// The same file at the same offset, if it is a plain one that is open only for reading.
fn reopened(fd: RawFd, status: &libc::stat) -> Option<File> {
    // Elsewhere, opening a descriptor's name gives a copy that shares its offset.
    if !cfg!(target_os = "linux") || fd == libc::STDIN_FILENO || status.st_mode & libc::S_IFMT != libc::S_IFREG {
        return None;
    }
    // SAFETY: neither call changes anything.
    let (flags, offset) = unsafe { (libc::fcntl(fd, libc::F_GETFL), libc::lseek(fd, 0, libc::SEEK_CUR)) };
    let mut copy = (flags & libc::O_ACCMODE == libc::O_RDONLY).then(|| File::open(format!("{LISTING}/{fd}")))?.ok()?;
    copy.seek(SeekFrom::Start(offset.try_into().ok()?)).ok()?;
    Some(copy)
}

fn replace(fd: RawFd, file: &File) -> io::Result<()> {
    // SAFETY: whoever owns `fd` still has an open descriptor afterwards.
    if unsafe { libc::dup2(file.as_raw_fd(), fd) } < 0 { Err(io::Error::last_os_error()) } else { Ok(()) }
}

fn status(fd: RawFd) -> Option<libc::stat> {
    let mut status = MaybeUninit::uninit();
    // SAFETY: it is filled in if the call succeeds.
    unsafe { (libc::fstat(fd, status.as_mut_ptr()) == 0).then(|| status.assume_init()) }
}
