//! Lists every fault of many documents against one schema.
//!
//! Each thread has a validator of its own, and takes the next file when it is done with one. What a
//! validator has worked out for one document serves for the next.

use crate::base::Diagnostic;
use crate::base::limits::{Budget, Stop};
use crate::files;
use crate::xml::read::document::Reader;
use crate::xml::read::markup::Outside;
use crate::xml::{Schema, Validator};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

/// Patterns are walked by recursion, as deep as on the main thread.
const STACK_BYTES: usize = 8 << 20;

pub struct Audit<'a> {
    pub schema: &'a Schema,
    pub threads: usize,
    pub has_external_files: bool,
}

pub struct Fault {
    pub line: u64,
    pub column: u64,
    pub message: String,
}

#[derive(Default)]
pub struct Examined {
    pub faults: Vec<Fault>,
    /// Whether its last fault is that it is not well-formed, which ends the reading.
    pub is_malformed: bool,
    /// Why it could not be read to its end, if that is no fault of its own.
    pub error: Option<Diagnostic>,
}

impl Audit<'_> {
    /// What is wrong with each file, in their order. `-` is standard input.
    pub fn files(&self, paths: &[PathBuf], budget: &Budget) -> Result<Vec<Examined>, Diagnostic> {
        let next = AtomicUsize::new(0);
        let work = |budget: Budget| -> Result<Vec<(usize, Examined)>, Stop> {
            let (mut validator, mut done) = (Validator::new(self.schema, &budget)?, Vec::new());
            loop {
                let index = next.fetch_add(1, Ordering::Relaxed);
                let Some(path) = paths.get(index) else { return Ok(done) };
                let examined = self.file(path, &mut validator, &budget);
                // A limit that one file meets must not stop the rest, but Ctrl-C and the clock must.
                budget.poll()?;
                if examined.error.as_ref().is_some_and(|error| error.stop.is_some()) {
                    validator = Validator::new(self.schema, &budget)?;
                }
                done.push((index, examined));
            }
        };
        let mut all = std::thread::scope(|scope| {
            let spawn = |_| {
                let budget = budget.fork();
                std::thread::Builder::new()
                    .stack_size(STACK_BYTES)
                    .spawn_scoped(scope, || work(budget))
                    .ok()
            };
            let helpers: Vec<_> = (1..self.threads.min(paths.len())).filter_map(spawn).collect();
            let mut all = work(budget.fork())?;
            for helper in helpers {
                all.extend(helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?);
            }
            Ok::<_, Stop>(all)
        })?;
        all.sort_by_key(|&(index, _)| index);
        Ok(all.into_iter().map(|(_, examined)| examined).collect())
    }

    fn file(&self, path: &Path, validator: &mut Validator, budget: &Budget) -> Examined {
        let is_standard = path == Path::new("-");
        let opened = if is_standard {
            files::open_standard_input(budget)
        } else {
            files::open(path, budget)
        };
        let outside = (self.has_external_files && !is_standard)
            .then(|| Outside::new(path, files::read_beside));
        match opened {
            Ok(bytes) => {
                Examined::of(bytes, &path.display().to_string(), outside, validator, budget)
            }
            Err(error) => Examined { error: Some(error), ..Examined::default() },
        }
    }
}

impl Examined {
    pub fn of(
        bytes: impl Read,
        name: &str,
        outside: Option<Outside>,
        validator: &mut Validator,
        budget: &Budget,
    ) -> Examined {
        let (mut examined, mut complaints) = (Examined::default(), Vec::new());
        let read = Reader::with_outside(bytes, name, validator.entities(), outside, budget)
            .and_then(|reader| validator.read(reader, true, usize::MAX, &mut complaints));
        for complaint in complaints {
            let (line, column) = (complaint.position.line, complaint.position.column);
            examined.faults.push(Fault { line, column, message: complaint.fault.message });
        }
        match read {
            Err(error) if error.stop.is_some() || error.is_unreadable => {
                examined.error = Some(error)
            }
            Err(error) => {
                let (line, column) =
                    error.place().map_or((1, 1), |(_, place)| (place.line, place.column));
                examined.faults.push(Fault { line, column, message: error.message.clone() });
                examined.is_malformed = true;
            }
            Ok(()) => {}
        }
        examined
    }
}
