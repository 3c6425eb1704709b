//! Scans a stream of one tree a line, on as many threads as are useful.
//!
//! Each thread takes a chunk of whole lines and gives a batch of findings. The batches are passed
//! on in the order of the input, so the output does not depend on the number of threads.

use super::quick::Scanner;
use crate::base::limits::Budget;
use crate::base::transcode::Transcoded;
use crate::base::{Diagnostic, Source, Span, decode};
use crate::scan::batch::{Batch, MOST_EXPLAINED, Totals};
use crate::scan::chunks::{self, Chunks};
use crate::scan::machine::Machine;
use crate::scan::task::{Event, Scan};
use std::sync::mpsc::{RecvTimeoutError, sync_channel};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

/// Makes a machine for one thread.
type NewMachine<'a> = &'a (dyn Fn() -> Machine<'a> + Sync);

impl Scan<'_> {
    pub(in crate::scan) fn lines(
        &self,
        text: Transcoded,
        machine: NewMachine,
        budget: &Budget,
        listen: &mut dyn FnMut(Event) -> Result<(), Diagnostic>,
    ) -> Result<Totals, Diagnostic> {
        let mut chunks = Chunks::new(text.bytes, self.name);
        let mut relay = Relay {
            scan: self,
            listen,
            totals: Totals::default(),
            lines: 0,
            bytes: 0,
            encodings: [text.is_unicode, false],
        };
        let useful_threads = self.length.map_or(64, |length| length as usize / (2 * chunks::SIZE));
        match self.threads.min(useful_threads) {
            0 | 1 => {
                let mut scanner = Scanner::new(machine(), self.mode, budget);
                let mut buffer = Vec::new();
                while let Some(chunk) = chunks.next(buffer, budget)? {
                    buffer = relay.batch(scanner.scan(chunk)?, budget)?;
                }
            }
            threads => self.run_on_threads(chunks, threads, machine, &mut relay, budget)?,
        }
        Ok(relay.totals)
    }

    /// A worker that takes a chunk queues a channel for its batch, while it still holds the lock.
    /// So the queue is in the order of the input, and its bound keeps the memory bounded.
    fn run_on_threads(
        &self,
        chunks: Chunks,
        threads: usize,
        machine: NewMachine,
        relay: &mut Relay,
        budget: &Budget,
    ) -> Result<(), Diagnostic> {
        let (chunks, spare_buffers) = (&Mutex::new(chunks), &Mutex::new(Vec::new()));
        std::thread::scope(|scope| {
            let (queue, in_order) = sync_channel(4 * threads);
            for _ in 0..threads {
                let (queue, budget) = (queue.clone(), budget.fork());
                scope.spawn(move || {
                    let mut scanner = Scanner::new(machine(), self.mode, &budget);
                    loop {
                        let buffer =
                            spare_buffers.lock().unwrap_or_else(PoisonError::into_inner).pop();
                        let mut chunks = chunks.lock().unwrap_or_else(PoisonError::into_inner);
                        let Some(chunk) =
                            chunks.next(buffer.unwrap_or_default(), &budget).transpose()
                        else {
                            return;
                        };
                        let (sender, receiver) = sync_channel(1);
                        if queue.send(receiver).is_err() {
                            return;
                        }
                        drop(chunks);
                        // Nobody listens once an earlier batch has failed.
                        let _ = sender.send(chunk.and_then(|chunk| Ok(scanner.scan(chunk)?)));
                    }
                });
            }
            drop(queue);
            for receiver in in_order {
                let batch = loop {
                    match receiver.recv_timeout(Duration::from_millis(100)) {
                        Ok(batch) => break batch?,
                        Err(RecvTimeoutError::Timeout) => budget.poll()?,
                        Err(RecvTimeoutError::Disconnected) => return Ok(()),
                    }
                };
                let buffer = relay.batch(batch, budget)?;
                spare_buffers.lock().unwrap_or_else(PoisonError::into_inner).push(buffer);
            }
            Ok(())
        })
    }
}

struct Relay<'a> {
    scan: &'a Scan<'a>,
    listen: &'a mut dyn FnMut(Event) -> Result<(), Diagnostic>,
    totals: Totals,
    lines: u64,
    bytes: u64,
    /// Whether UTF-8 has been seen, and whether Windows-1252 has.
    encodings: [bool; 2],
}

impl Relay<'_> {
    /// The line at which the stream shows a second encoding, with the error for that.
    fn mixture(&mut self, batch: &Batch) -> Result<Option<(u32, Diagnostic)>, Diagnostic> {
        let mut firsts: Vec<_> =
            (0..2).filter_map(|encoding| Some((batch.encodings[encoding]?, encoding))).collect();
        firsts.sort_by_key(|&((line, _), _)| line);
        for ((line, span), encoding) in firsts {
            if self.encodings[1 - encoding] {
                let text = String::from_utf8_lossy(
                    &batch.chunk.buffer[span.start as usize..span.end as usize],
                );
                let at = text.find(|c: char| !c.is_ascii()).unwrap_or(0);
                let place = Span::from(at..text.ceil_char_boundary(at + 1));
                let source = Source::line_of_stream(
                    self.scan.name,
                    self.lines + u64::from(line),
                    text.into_owned(),
                );
                let label =
                    ["this is UTF-8, unlike an earlier line", "this is not UTF-8"][encoding];
                return Ok(Some((
                    line,
                    decode::mixed_encodings().at_source(&source, place, label),
                )));
            }
            if !std::mem::replace(&mut self.encodings[encoding], true) && encoding == 1 {
                (self.listen)(Event::Remark(decode::guessed_windows_1252(self.scan.name)))?;
            }
        }
        Ok(None)
    }

    /// Passes a batch on, and returns its buffer.
    fn batch(&mut self, mut batch: Batch, budget: &Budget) -> Result<Vec<u8>, Diagnostic> {
        let mixture = self.mixture(&batch)?;
        let is_before = |line: u32| mixture.as_ref().is_none_or(|&(mixed, _)| line < mixed);
        let unexplained = MOST_EXPLAINED.saturating_sub(self.totals.malformed as usize);
        for (line, text, error) in
            batch.errors.drain(..).take(unexplained).filter(|error| is_before(error.0))
        {
            let source = Source::line_of_stream(self.scan.name, self.lines + u64::from(line), text);
            (self.listen)(Event::Remark(error.within(&source)))?;
        }
        for (line, finding) in batch.findings().take_while(|&(line, _)| is_before(line)) {
            (self.listen)(Event::Found(self.lines + u64::from(line), finding))?;
        }
        (self.listen)(Event::CaughtUp)?;
        mixture.map_or(Ok(()), |(_, error)| Err(error))?;
        self.totals.add(batch.totals);
        self.lines += u64::from(batch.lines);
        self.bytes += (batch.chunk.end - chunks::PADDING) as u64;
        if let Some(length) = self.scan.length {
            budget.report_bytes(self.bytes, length);
        }
        budget.poll()?;
        Ok(batch.chunk.buffer)
    }
}
