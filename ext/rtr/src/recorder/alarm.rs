//! Tells `rtr record` that a write has failed, by a named pipe, which needs no room on the disk.

use std::fmt::Display;
use std::fs::File;
use std::io::Write;
use std::os::unix::fs::FileTypeExt;
use std::path::PathBuf;

#[derive(Clone, Default)]
pub struct Alarm(pub Option<PathBuf>);

impl Alarm {
    pub fn raise(&self, problem: impl Display) {
        // Opened for reading too, a pipe does not wait for a reader, who may have been killed.
        let pipe = self.0.as_ref().and_then(|path| File::options().read(true).write(true).open(path).ok());
        if let Some(mut pipe) = pipe.filter(|pipe| pipe.metadata().is_ok_and(|it| it.file_type().is_fifo())) {
            pipe.write_all(format!("{problem}\n").as_bytes()).ok();
        }
    }
}
