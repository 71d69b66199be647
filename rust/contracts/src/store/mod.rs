//! Recordings on disk.
//!
//! A recording is a file, and a journal beside it while programs are writing. A process appends each new signature to
//! the journal at once, so it may end in any way, or not at all. Saving folds the journal into the file and removes it.
//! The journal is also the lock, and the file is only ever replaced by a rename.

pub(crate) mod document;

use std::fmt::{self, Display, Formatter};
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, ErrorKind, Read, Write};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use serde::Deserialize;

use crate::Recording;
pub use document::VERSION;
use document::{Document, MethodEntry};

/// The largest file that is read or written. A journal may be longer, since every process repeats the others.
pub const MAX_BYTES: usize = 64 << 20;

#[derive(Debug)]
pub struct Error {
    pub path: PathBuf,
    pub problem: Problem,
}

#[derive(Debug)]
pub enum Problem {
    Io(io::Error),
    Damaged(String),
    Newer(u64),
    TooLarge,
}

/// The file, with what running or killed programs have added.
pub fn load(path: &Path) -> Result<Recording, Error> {
    // The journal is opened first: if it is folded meanwhile, it can still be read.
    let journal = unless_missing(File::open(beside(path, "journal"))).map_err(at(path))?;
    let mut recording = match (read(path).map_err(at(path))?, &journal) {
        (None, None) => return Err(at(path)(io::Error::new(ErrorKind::NotFound, "there is no such recording"))),
        (file, _) => file.unwrap_or_default(),
    };
    journal.iter().try_for_each(|journal| replay(journal, &mut recording)).map_err(at(path))?;
    Ok(recording)
}

/// Merges into the file. One that cannot be read is left as it is.
pub fn save(path: &Path, addition: Recording) -> Result<(), Error> {
    let fold = || -> Result<(), Problem> {
        let journal = lock_journal(path)?;
        let outcome = read(path).and_then(|stored| {
            let mut recording = stored.unwrap_or_default();
            replay(&journal, &mut recording)?;
            recording.merge(addition);
            let text = document::to_text(&recording, MethodEntry::of);
            if text.len() > MAX_BYTES { Err(Problem::TooLarge) } else { Ok(replace(path, &text)?) }
        });
        if outcome.is_ok() || journal.metadata()?.len() == 0 {
            fs::remove_file(beside(path, "journal"))?;
        }
        outcome
    };
    fold().map_err(at(path))
}

pub fn append(path: &Path, addition: &Recording) -> Result<(), Error> {
    // The line break comes first, to close a line that a killed process left unfinished.
    let line = format!("\n{}", document::to_line(addition));
    let write = |mut journal: File| {
        let length = journal.metadata()?.len();
        // A full disk takes a part of the line.
        journal.write_all(line.as_bytes()).inspect_err(|_| {
            _ = if length == 0 { fs::remove_file(beside(path, "journal")) } else { journal.set_len(length) }
        })
    };
    lock_journal(path).and_then(write).map_err(at(path))
}

/// Folds in the journal, if a program has left one.
pub fn settle(path: &Path) -> Result<(), Error> {
    if beside(path, "journal").exists() { save(path, Recording::default()) } else { Ok(()) }
}

pub fn parse(bytes: &[u8]) -> Result<Recording, Problem> {
    #[derive(Deserialize)]
    struct Header {
        version: u64,
    }

    if bytes.len() > MAX_BYTES {
        return Err(Problem::TooLarge);
    }
    let (text, encoding, is_malformed) = encoding_rs::UTF_8.decode(bytes);
    if is_malformed {
        return Err(Problem::Damaged(format!("it is not valid {}", encoding.name())));
    }
    let damaged = |error: serde_json::Error| Problem::Damaged(error.to_string());
    match serde_json::from_str::<Header>(&text).map_err(damaged)?.version {
        VERSION => Ok(serde_json::from_str::<Document>(&text).map_err(damaged)?.into_recording()),
        0 => Err(Problem::Damaged("there is no version 0".to_owned())),
        version => Err(Problem::Newer(version)),
    }
}

fn read(path: &Path) -> Result<Option<Recording>, Problem> {
    let Some(file) = unless_missing(File::open(path))? else { return Ok(None) };
    let mut bytes = Vec::new();
    file.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    // An empty file is what `mktemp` makes, and holds nothing to lose.
    if bytes.is_empty() { Ok(Some(Recording::default())) } else { parse(&bytes).map(Some) }
}

fn replay(journal: &File, recording: &mut Recording) -> Result<(), Problem> {
    let (mut reader, mut line) = (BufReader::new(journal), Vec::new());
    while reader.by_ref().take(MAX_BYTES as u64 + 1).read_until(b'\n', &mut line)? > 0 {
        match parse(&line) {
            Ok(addition) => recording.merge(addition),
            // Its writer was killed, or is still writing.
            Err(Problem::Damaged(_)) => {}
            Err(problem) => return Err(problem),
        }
        line.clear();
    }
    Ok(())
}

fn lock_journal(path: &Path) -> io::Result<File> {
    let journal = beside(path, "journal");
    let open = || File::options().read(true).append(true).create(true).open(&journal);
    loop {
        let file = match (unless_missing(open())?, journal.parent()) {
            (Some(file), _) => file,
            (None, directory) => directory.map_or(Ok(()), fs::create_dir_all).and_then(|()| open())?,
        };
        match file.lock() {
            Err(error) if error.kind() == ErrorKind::Interrupted => continue,
            locked => locked?,
        }
        // Whoever held the lock may have folded this journal and removed it.
        if file.metadata()?.nlink() > 0 {
            return Ok(file);
        }
    }
}

fn replace(path: &Path, text: &str) -> io::Result<()> {
    let target = unless_missing(fs::canonicalize(path))?.unwrap_or_else(|| path.to_owned());
    let old = unless_missing(fs::metadata(&target))?;
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return Err(io::Error::other("it is not a regular file"));
    }
    let partial = beside(&target, "partial");
    let write = |mut file: File| {
        old.map_or(Ok(()), |old| file.set_permissions(old.permissions()))?;
        file.write_all(text.as_bytes())?;
        file.sync_all()?;
        fs::rename(&partial, &target)
    };
    // On a full disk, the journal needs the room more than half a file does.
    File::create(&partial).and_then(write).inspect_err(|_| _ = fs::remove_file(&partial))
}

fn beside(path: &Path, suffix: &str) -> PathBuf {
    path.with_added_extension(suffix)
}

fn unless_missing<T>(outcome: io::Result<T>) -> io::Result<Option<T>> {
    match outcome {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        outcome => outcome.map(Some),
    }
}

fn at<P: Into<Problem>>(path: &Path) -> impl Fn(P) -> Error {
    move |problem| Error { path: path.to_owned(), problem: problem.into() }
}

impl From<io::Error> for Problem {
    fn from(error: io::Error) -> Problem {
        Problem::Io(error)
    }
}

impl Display for Error {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write!(out, "{}: ", self.path.display())?;
        match &self.problem {
            Problem::Io(error) => error.fmt(out),
            Problem::Damaged(why) => write!(out, "this is not a recording, or it is damaged ({why}); move it away"),
            Problem::TooLarge => {
                write!(out, "a recording may have at most {} MB; record less with --exclude", MAX_BYTES >> 20)
            }
            Problem::Newer(version) => {
                write!(
                    out,
                    "this recording has version {version}, which is newer than {VERSION}; upgrade the verify gem"
                )
            }
        }
    }
}

impl std::error::Error for Error {}
