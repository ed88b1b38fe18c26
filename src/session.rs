//! One pass over one or more files: bytes in; a report, streams of events, or both out.

use crate::builder::live::Change;
use crate::builder::{Builder, Detail};
use crate::error::Error;
use crate::format::events::queue::EventQueue;
use crate::format::events::{EventFormat, Stream, from_report};
use crate::go::event::Event;
use crate::input::decode::{Decoder, Encoding};
use crate::input::{FileLines, LogFile, join_names};
use crate::options::{ReadOptions, describe_size};
use crate::read::{Reader, Reading, Sinks};
use crate::record::{LooseRecord, Place, RecordSink};
use crate::report::query::Listing;
use crate::report::sniffer::{Sniffed, Sniffer};
use crate::report::{Notice, Progress, Report};
use crate::verdict::{Gap, gap};

pub struct Session {
    options: ReadOptions,
    file_name: String,
    decoder: Decoder,
    /// Present while the file may hold a stored report.
    sniffer: Option<Sniffer>,
    lines: FileLines,
    /// The logs that the report has been made from so far.
    pub log_files: Vec<LogFile>,
    pub reader: Reader,
    pub outputs: Outputs,
}

/// What is being made of the records.
pub struct Outputs {
    pub builder: Option<Builder>,
    pub events: Option<EventQueue>,
}

impl Outputs {
    fn fed_by<'a>(&'a mut self, reader: &'a mut Reader) -> Reading<'a> {
        let (report, events) = (self.builder.as_mut(), self.events.as_mut());
        reader.reading(Sinks { report: report.map(|sink| sink as _), events: events.map(|sink| sink as _) })
    }

    fn absorb(&mut self, report: Report, file_name: &str) {
        if let Some(queue) = &mut self.events {
            from_report::send(&report, &mut |event: &Event| {
                queue.forward(&join_names(file_name.as_bytes(), event.source()), event.package, event);
            });
        }
        if let Some(builder) = &mut self.builder {
            builder.absorb(report);
        }
    }
}

impl Session {
    pub fn new(options: ReadOptions, report: Option<Detail>, streams: &[EventFormat]) -> Self {
        let builder = report.map(|detail| Builder::new(&options, detail));
        let streams: Vec<_> = streams.iter().copied().map(Stream::new).collect();
        let events = (!streams.is_empty()).then(|| EventQueue::new(streams, options.max_held_bytes));
        Self {
            file_name: String::new(),
            decoder: Decoder::default(),
            sniffer: Some(Sniffer::new(&options)),
            lines: FileLines::new(&options),
            log_files: Vec::new(),
            reader: Reader::new(&options.package),
            outputs: Outputs { builder, events },
            options,
        }
    }

    /// Reads a whole log in one call. After an error, the report has what could be read.
    pub fn report_of(log: &[u8], options: ReadOptions) -> Report {
        let mut session = Self::new(options, Some(Detail::Full), &[]);
        let _ = (session.write(log), session.end_file());
        session.take_report()
    }

    pub fn write(&mut self, chunk: &[u8]) -> Result<(), Error> {
        self.read(chunk, false).and(self.check_outputs())
    }

    pub fn end_file(&mut self) -> Result<(), Error> {
        let result = self.read(b"", true);
        self.outputs.fed_by(&mut self.reader).end_file();
        let result = result.and(self.check_outputs());
        self.note_findings();
        let lines = std::mem::replace(&mut self.lines, FileLines::new(&self.options));
        if self.outputs.builder.is_some() {
            self.log_files.extend(lines.into_log_file(&self.file_name, self.decoder.encoding()));
        }
        (self.decoder, self.sniffer) = (Decoder::default(), Some(Sniffer::new(&self.options)));
        result
    }

    /// Says that what is written next is the file `name`. The one before must have been ended.
    pub fn name_file(&mut self, name: &str) {
        self.file_name = name.into();
        self.reader.name_file(name);
        self.outputs.builder.iter_mut().for_each(|builder| builder.name_file(name));
    }

    /// Ends the file being read, and records that it stopped early for this reason.
    pub fn cut_short(&mut self, reason: &str) {
        // Whatever is wrong with the part that was read follows from that reason.
        let _ = self.end_file();
        self.outputs.fed_by(&mut self.reader).gap(Gap::ReadingStopped, reason);
        self.reader.note(reason.into());
    }

    /// Says how a command ended whose output was the file just ended. `failure` is absent if it exited with 0.
    pub fn end_command(&mut self, failure: Option<&str>, was_interrupted: bool) {
        let Some((statuses, stray)) = self.outputs.builder.as_mut().map(Builder::end_command) else { return };
        let Some(gap) = gap::of_command(failure.is_some(), was_interrupted, &statuses) else { return };
        let reason = match failure.filter(|_| gap == Gap::CommandFailed) {
            Some(failure) => format!("{stray}\n{failure}"),
            None => "The run was interrupted.".into(),
        };
        self.outputs.fed_by(&mut self.reader).gap(gap, reason.trim_start());
    }

    /// Ends the event formats. `cover_profile` is the text of a `-coverprofile` file, or empty.
    pub fn end_streams(&mut self, cover_profile: &str) {
        let Some(queue) = &mut self.outputs.events else { return };
        for (gap, source, message) in self.outputs.builder.iter().flat_map(Builder::gaps_between_inputs) {
            let text = &(message + "\n").into_bytes();
            queue.loose(source.as_bytes(), Place::default(), &LooseRecord::Gap { gap, text });
        }
        while queue.pump() {}
        queue.streams.iter_mut().for_each(|stream| stream.end(cover_profile));
    }

    /// The report, or an empty one if none was asked for. Call `end_file` first.
    pub fn take_report(&mut self) -> Report {
        let builder = self.outputs.builder.take();
        self.finish(builder)
    }

    /// The report so far.
    pub fn snapshot(&self) -> Report {
        self.finish(self.outputs.builder.clone())
    }

    pub fn changes(&mut self, listing: Listing) -> Vec<Change> {
        let names = self.reader.test_names();
        self.outputs.builder.as_mut().map(|builder| builder.changes(listing, &names)).unwrap_or_default()
    }

    pub fn progress(&self, most_running: usize) -> Progress {
        let names = self.reader.test_names();
        self.outputs.builder.as_ref().map(|builder| builder.progress(most_running, &names)).unwrap_or_default()
    }

    /// See `Builder::slow_notices`.
    pub fn slow_notices(&mut self, now: f64, slow_after: f64) -> Vec<Notice> {
        let names = self.reader.test_names();
        self.outputs.builder.as_mut().map(|builder| builder.slow_notices(now, slow_after, &names)).unwrap_or_default()
    }

    fn finish(&self, builder: Option<Builder>) -> Report {
        builder.map(|builder| builder.finish(&self.reader.test_names(), self.reader.notes())).unwrap_or_default()
    }

    fn read(&mut self, chunk: &[u8], last: bool) -> Result<(), Error> {
        let was_refused = matches!(self.decoder.encoding(), Encoding::Foreign(_));
        let mut text = self.decoder.decode(chunk, last);
        let mut result = Ok(());
        while let Some(sniffer) = &mut self.sniffer {
            match sniffer.write(std::mem::take(&mut text), last) {
                Sniffed::Undecided => break,
                Sniffed::Text(text) => self.lines.write(&text, false, &mut self.outputs.fed_by(&mut self.reader)),
                Sniffed::Log(held) => {
                    self.sniffer = None;
                    self.lines.write(&held, false, &mut self.outputs.fed_by(&mut self.reader));
                }
                Sniffed::Report(Ok(mut report)) => {
                    report.notes.drain(..).for_each(|note| self.reader.note(note));
                    self.outputs.absorb(*report, &self.file_name);
                }
                Sniffed::Report(Err(error)) => result = Err(error),
            }
        }
        self.lines.write(text, last, &mut self.outputs.fed_by(&mut self.reader));
        match self.decoder.encoding() {
            Encoding::Foreign(what) if !was_refused => Err(Error::NotText(what)),
            _ => result,
        }
    }

    fn check_outputs(&mut self) -> Result<(), Error> {
        if let Some(warning) = self.outputs.events.as_mut().and_then(|queue| queue.warning.take()) {
            self.reader.note(warning);
        }
        self.outputs.builder.as_ref().map_or(Ok(()), Builder::check_limits)
    }

    fn note_findings(&mut self) {
        let limit = describe_size(self.options.max_line_bytes);
        let findings = [
            matches!(self.decoder.encoding(), Encoding::Utf16 { .. }).then(|| "The log was in UTF-16.".into()),
            self.lines.splitter.replaced_bytes.then(|| "Bytes that are not valid UTF-8 were replaced.".into()),
            self.lines.splitter.cut_a_line.then(|| {
                format!("A line longer than {limit} was read as plain output; raise --max-line (maxLineBytes).")
            }),
        ];
        findings.into_iter().flatten().for_each(|note| self.reader.note(note));
    }
}
