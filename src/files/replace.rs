//! Writing a file as a careful editor does: a failure leaves the old one whole, and a success keeps
//! its links, owner and permissions.
//!
//! The new text goes to a temporary file first, and what happens then depends on the old one.
//!
//! | the old file | the new text |
//! |---|---|
//! | is missing, or a new file can be just like it | is renamed into its place |
//! | has hard links, or an owner or attributes that we cannot copy | is copied into it |
//! | is a pipe, a device or our own output | is appended, with no temporary file |

use super::paths::{is_descriptor, links};
use super::waiting::Stream;
use crate::base::limits::Budget;
use std::fs::{File, Metadata};
use std::io::{self, BufWriter, ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::Path;
use tempfile::NamedTempFile;

/// Makes what `write` produces the contents of `path`. `guard` gets `true` before a temporary file
/// is made and `false` once it is gone, so that the caller can hold back signals meanwhile.
pub fn replace(
    path: &Path,
    budget: &Budget,
    guard: impl Fn(bool),
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let old = match path.metadata() {
        Err(error) if error.kind() != ErrorKind::NotFound => return Err(error),
        old => old.ok(),
    };
    if let Some(old) = &old {
        if let Some(ours) = platform::standard_stream(old) {
            return fill(ours, write);
        }
        // A pipe, a device or an open descriptor cannot be replaced. A directory fails to open.
        if !old.is_file() || is_descriptor(path) {
            return fill(Stream::open(path, File::options().append(true), budget)?, write);
        }
        if platform::is_protected(old) {
            return Err(io::Error::other("it is read-only"));
        }
    }
    let target = links(path).last().unwrap_or_else(|| path.to_owned());
    guard(true);
    let result = match old {
        Some(old) => overwrite(&target, &old, write),
        None => beside(&target).and_then(|new| {
            fill(new.as_file(), write)?;
            rename(new, &target).map_err(|failure| failure.error)
        }),
    };
    guard(false);
    result
}

fn fill(file: impl Write, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, file);
    write(&mut out)?;
    out.flush()
}

/// A temporary file in the target's folder, since a rename cannot leave its file system.
fn beside(target: &Path) -> io::Result<NamedTempFile> {
    let folder =
        target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let create = |path: &Path| File::options().read(true).write(true).create_new(true).open(path);
    tempfile::Builder::new().prefix(".eqta-").make_in(folder, create)
}

/// The text must be on the disk before the rename, or a crash could leave an empty file.
fn rename(new: NamedTempFile, target: &Path) -> Result<(), tempfile::PersistError> {
    match new.as_file().sync_data() {
        Ok(()) => new.persist(target).map(drop),
        Err(error) => Err(tempfile::PersistError { error, file: new }),
    }
}

/// The new text is complete before the old file is touched. It takes the old one's place if it can
/// stand for it in every way, and is copied into it otherwise.
fn overwrite(
    target: &Path,
    old: &Metadata,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    // A rename would ask only the folder for permission. Opening the file asks the file itself.
    let file = File::options().write(true).open(target)?;
    let Some(new) =
        beside(target).ok().filter(|new| platform::stands_in(new.as_file(), &file, old))
    else {
        let new = tempfile::tempfile()?;
        fill(&new, write)?;
        return copy_into(&new, &file);
    };
    fill(new.as_file(), write)?;
    rename(new, target).or_else(|failure| match failure.error.kind() {
        // A file that is mounted by itself cannot be renamed over.
        ErrorKind::ResourceBusy => copy_into(failure.file.as_file(), &file),
        _ => Err(failure.error),
    })
}

/// What goes past the old end is written first, so that a full disk spoils nothing.
fn copy_into(mut new: &File, mut old: &File) -> io::Result<()> {
    let (length, old_length) = (new.metadata()?.len(), old.metadata()?.len());
    let mut copy = |from: u64, count: u64| {
        new.seek(SeekFrom::Start(from))?;
        old.seek(SeekFrom::Start(from))?;
        io::copy(&mut new.take(count), &mut old)
    };
    let copied =
        copy(old_length, length.saturating_sub(old_length)).and_then(|_| copy(0, old_length));
    old.set_len(if copied.is_ok() { length } else { old_length })?;
    copied.and_then(|_| old.sync_data())
}

#[cfg(unix)]
mod platform {
    use crate::files::waiting::duplicate;
    use std::fs::{File, Metadata};
    use std::io;
    use std::os::unix::fs::{MetadataExt, fchown};

    /// Our own output, if this is the file that it goes to. Writing there keeps what it holds.
    pub fn standard_stream(file: &Metadata) -> Option<File> {
        let is_same = |ours: &File| {
            ours.metadata().is_ok_and(|ours| (ours.dev(), ours.ino()) == (file.dev(), file.ino()))
        };
        [duplicate(io::stdout()), duplicate(io::stderr())].into_iter().flatten().find(is_same)
    }

    /// Whether its owner may not write to it. We respect that even for the superuser, whom the
    /// system would let through.
    pub fn is_protected(file: &Metadata) -> bool {
        file.mode() & 0o200 == 0
    }

    /// Gives `new` the owner and mode of the old file. Returns whether it can then take that
    /// file's place without any loss.
    pub fn stands_in(new: &File, file: &File, old: &Metadata) -> bool {
        old.nlink() == 1
            && !has_own_attributes(file)
            && fchown(new, Some(old.uid()), Some(old.gid())).is_ok()
            && new.set_permissions(old.permissions()).is_ok()
    }

    /// Whether it has extended attributes, such as an access list. A security label does not count,
    /// because a new file gets one from the system.
    #[cfg(target_os = "linux")]
    fn has_own_attributes(file: &File) -> bool {
        let mut names = [0u8; 4096];
        let length = rustix::fs::flistxattr(file, &mut names[..]).unwrap_or(0);
        names[..length]
            .split(|&byte| byte == 0)
            .any(|name| !name.is_empty() && !name.starts_with(b"security."))
    }

    #[cfg(not(target_os = "linux"))]
    fn has_own_attributes(_: &File) -> bool {
        false
    }
}

#[cfg(not(unix))]
mod platform {
    use std::fs::{File, Metadata};

    pub fn standard_stream(_: &Metadata) -> Option<File> {
        None
    }

    pub fn is_protected(file: &Metadata) -> bool {
        file.permissions().readonly()
    }

    pub fn stands_in(_: &File, _: &File, _: &Metadata) -> bool {
        true
    }
}
