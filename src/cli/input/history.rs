//! The prompt's history file, in rustyline's format: a header, and then one entry a line.
//!
//! Each entry is appended as soon as it is entered, under a lock. So a crash loses nothing, and
//! several prompts can share the file. rustyline's own reader gives up at a byte that is not UTF-8,
//! which is why the file is handled here.

use crate::base::decode::as_windows_1252;
use crate::base::limits::{Budget, Limits};
use crate::files;
use etcetera::BaseStrategy;
use std::fs::File;
use std::io::{self, Write};
use std::path::PathBuf;

pub const MOST_ENTRIES: usize = 100_000;
/// The first line of a file whose line ends and backslashes are escaped.
const HEADER: &str = "#V2";

/// History is a convenience, so a file that cannot be read or written is no error.
pub struct History {
    path: Option<PathBuf>,
    is_escaped: bool,
}

impl History {
    /// The history, and its entries so far.
    pub fn open() -> (History, Vec<String>) {
        let path = file();
        let bytes = path.as_ref().and_then(|path| std::fs::read(path).ok()).unwrap_or_default();
        let mut lines: Vec<&[u8]> = (bytes.split(|&byte| byte == b'\n'))
            .map(|line| line.strip_suffix(b"\r").unwrap_or(line))
            .filter(|line| !line.is_empty())
            .collect();
        let has_header = lines.first().is_some_and(|first| {
            first.strip_prefix("\u{feff}".as_bytes()).unwrap_or(first) == HEADER.as_bytes()
        });
        let first = usize::from(has_header);
        // The file may grow to twice its size, so that it is seldom rewritten.
        if let Some(path) = path.as_ref().filter(|_| lines.len() > 2 * MOST_ENTRIES) {
            lines.drain(first..lines.len() - MOST_ENTRIES);
            let write = |out: &mut dyn Write| {
                for line in &lines {
                    out.write_all(line)?;
                    writeln!(out)?;
                }
                Ok(())
            };
            let _ = files::replace(path, &Budget::new(&Limits::default()), |_| {}, write);
        }
        let entry = |line: &&[u8]| {
            let text = (String::from_utf8(line.to_vec()).ok())
                .or_else(|| as_windows_1252(line))
                .unwrap_or_else(|| String::from_utf8_lossy(line).into_owned());
            if has_header { unescaped(&text) } else { text }
        };
        (
            History { path, is_escaped: has_header || bytes.is_empty() },
            lines[first..].iter().map(entry).collect(),
        )
    }

    pub fn append(&self, entry: &str) -> io::Result<()> {
        let Some(path) = &self.path else { return Ok(()) };
        let mut options = File::options();
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
        let mut file = options.read(true).append(true).create(true).open(path)?;
        file.lock()?;
        // An empty file needs the header, and an edited one may lack its last line end.
        let mut last = [b'\n'];
        let start = match io::Seek::seek(&mut file, io::SeekFrom::End(-1)) {
            Err(_) => format!("{HEADER}\n"),
            Ok(_) => io::Read::read_exact(&mut file, &mut last)
                .map(|()| if last == *b"\n" { "" } else { "\n" })?
                .into(),
        };
        let entry = if self.is_escaped {
            entry.replace('\\', r"\\").replace('\n', r"\n")
        } else {
            entry.into()
        };
        file.write_all(format!("{start}{entry}\n").as_bytes())
    }
}

fn unescaped(line: &str) -> String {
    line.split(r"\\").map(|part| part.replace(r"\n", "\n")).collect::<Vec<_>>().join(r"\")
}

/// The file that `EQTA_HISTORY` names, or one in the platform's state folder. Its folder is made.
fn file() -> Option<PathBuf> {
    let path = match std::env::var_os("EQTA_HISTORY") {
        Some(path) => Some(PathBuf::from(path)).filter(|path| !path.as_os_str().is_empty())?,
        None => {
            let folders = etcetera::choose_base_strategy().ok()?;
            folders.state_dir().unwrap_or_else(|| folders.data_dir()).join("eqta").join("history")
        }
    };
    std::fs::create_dir_all(path.parent()?).ok()?;
    // Reading a pipe or a device could keep the prompt from ever starting.
    if path.is_file() || !path.exists() { Some(path) } else { None }
}
