//! One pass over one or more files: bytes in; a report, streams of events, or both out.

use crate::event::{Closing, Event, LogSink, RunId, join_names};
use crate::format::namer::Namer;
use crate::format::stream::Stream;
use crate::input::decode::{Decoder, Encoding};
use crate::input::flatten::Flattener;
use crate::input::split::Splitter;
use crate::input::unwrap::Unwrapper;
use crate::input::{Line, LineSink};
use crate::options::{ReadOptions, WrapperPolicy, as_length, describe_size};
use crate::read::Reader;
use crate::report::stored::{Sniffed, Sniffer};
use crate::report::{Builder, Report, replay};

pub struct Session {
    options: ReadOptions,
    reader: Reader<Sinks>,
    decoder: Decoder,
    file: File,
    file_name: String,
    /// Why a file could not be read. Reading goes on with the next one.
    refusal: Option<String>,
}

/// The state of the file being read, after decoding.
struct File {
    /// Present while the file may be a stored report.
    sniffer: Option<Sniffer>,
    flattener: Flattener,
    splitter: Splitter,
    unwrapper: Option<Unwrapper>,
}

/// Passes events to the report, to the streams, or to both.
pub struct Sinks {
    pub builder: Option<Builder>,
    pub namer: Option<Namer>,
    pub notes: Vec<String>,
}

impl File {
    fn new(options: &ReadOptions) -> Self {
        let longest_line = as_length(options.max_line_bytes);
        let unwrapper = (options.wrapper == WrapperPolicy::Auto).then(|| Unwrapper::new(longest_line));
        Self {
            sniffer: Some(Sniffer::default()),
            flattener: Flattener::default(),
            splitter: Splitter::new(longest_line),
            unwrapper,
        }
    }

    fn read(&mut self, text: &[u8], last: bool, reader: &mut dyn LineSink) {
        let mut take = |line: &Line| match &mut self.unwrapper {
            Some(unwrapper) => unwrapper.line(line, reader),
            None => drop(reader.line(0, &line.with_text(crate::input::strip_bom(line.text)))),
        };
        self.splitter.write(self.flattener.write(text, last), &mut take);
        if last {
            self.splitter.end(&mut take);
            self.unwrapper.iter_mut().for_each(|unwrapper| unwrapper.end(reader));
        }
    }
}

impl Session {
    pub fn new(options: ReadOptions, with_report: bool, streams: Vec<Stream>) -> Self {
        let builder = with_report.then(|| Builder::new(&options));
        let namer = (!streams.is_empty()).then(|| Namer::new(streams, options.max_held_bytes));
        let reader = Reader::new(&options.package, Sinks { builder, namer, notes: Vec::new() });
        Self {
            reader,
            decoder: Decoder::default(),
            file: File::new(&options),
            options,
            file_name: String::new(),
            refusal: None,
        }
    }

    pub fn sinks(&mut self) -> &mut Sinks {
        &mut self.reader.sink
    }

    pub fn reader(&mut self) -> &mut Reader<Sinks> {
        &mut self.reader
    }

    pub fn write(&mut self, chunk: &[u8]) {
        self.read(chunk, false);
    }

    /// Ends the file being read, which a refusal may still be about.
    pub fn end_file(&mut self) {
        self.read(b"", true);
        self.reader.end_file();
        self.note_findings();
        self.file = File::new(&self.options);
    }

    /// Ends the file being read. What is written next is another, called `name`.
    pub fn next_file(&mut self, name: &str) {
        self.end_file();
        (self.decoder, self.file_name) = (Decoder::default(), name.into());
        self.reader.name_file(name);
        self.sinks().builder.iter_mut().for_each(|builder| builder.name_file(name));
    }

    /// Ends the file being read, and records that it stopped early for this reason.
    pub fn cut_short(&mut self, reason: &str) {
        self.next_file(&self.file_name.clone());
        self.reader.add_problem(reason, false);
        self.reader.sink.note(reason.into());
    }

    /// Ends the output of a go command. `failure` says how it exited, unless that was with 0.
    ///
    /// If none of its packages accounts for a failure or an interruption, a nameless one is added that does.
    pub fn end_command(&mut self, failure: Option<&str>, interrupted: bool) {
        self.next_file(&self.file_name.clone());
        let Some(builder) = &mut self.reader.sink.builder else { return };
        let (has_red_run, has_unfinished_run, stray) = builder.take_command_outcome();
        if interrupted && !has_unfinished_run {
            self.reader.add_problem("The run was interrupted.", false);
        } else if let Some(failure) = failure.filter(|_| !has_red_run) {
            self.reader.add_problem(format!("{stray}\n{failure}").trim_start(), true);
        }
    }

    /// Why the last file could not be read, once. In an archive, a file that is not text is no fault.
    pub fn take_refusal(&mut self, in_archive: bool) -> Option<String> {
        self.refusal.take().filter(|_| !(in_archive && matches!(self.decoder.encoding(), Encoding::Foreign(_))))
    }

    /// The report, if one was asked for. Call `end_file` first.
    pub fn take_report(&mut self) -> Option<Report> {
        self.sinks().builder.take().map(Builder::finish)
    }

    /// Reads a whole log in one call.
    pub fn report_of(log: &[u8], options: ReadOptions) -> Report {
        let mut session = Self::new(options, true, Vec::new());
        session.write(log);
        session.end_file();
        session.take_report().unwrap_or_default()
    }

    fn read(&mut self, chunk: &[u8], last: bool) {
        let was_refused = matches!(self.decoder.encoding(), Encoding::Foreign(_));
        let mut text = self.decoder.decode(chunk, last);
        while let Some(sniffer) = &mut self.file.sniffer {
            match sniffer.write(std::mem::take(&mut text), last) {
                Sniffed::Undecided => break,
                Sniffed::Log(held) => {
                    self.file.sniffer = None;
                    self.file.read(&held, false, &mut self.reader);
                }
                Sniffed::Report(Ok(report)) => self.reader.sink.absorb(report, &self.file_name),
                Sniffed::Report(Err(reason)) => self.refusal = Some(reason),
            }
        }
        self.file.read(text, last, &mut self.reader);
        if let (Encoding::Foreign(what), false) = (self.decoder.encoding(), was_refused) {
            self.refusal = Some(format!("this is not a text log but {what}"));
        }
    }

    fn note_findings(&mut self) {
        let limit = describe_size(self.options.max_line_bytes);
        let findings = [
            matches!(self.decoder.encoding(), Encoding::Utf16 { .. }).then(|| "The log was in UTF-16.".into()),
            self.file.splitter.replaced_bytes.then(|| "Bytes that are not valid UTF-8 were replaced.".into()),
            self.file.splitter.cut_a_line.then(|| {
                format!("A line longer than {limit} was read as plain output; raise --max-line (maxLineBytes).")
            }),
        ];
        findings.into_iter().flatten().for_each(|note| self.reader.sink.note(note));
    }
}

impl Sinks {
    fn absorb(&mut self, report: Report, file_name: &str) {
        if let Some(namer) = &mut self.namer {
            replay::replay(&report, &mut |event: &Event| {
                namer.forward(&join_names(file_name.as_bytes(), event.source()), event.package, event);
            });
        }
        if let Some(builder) = &mut self.builder {
            builder.absorb(report);
        }
    }

    #[inline]
    fn each(&mut self, work: impl Fn(&mut dyn LogSink)) {
        self.builder.iter_mut().for_each(|builder| work(builder));
        self.namer.iter_mut().for_each(|namer| work(namer));
    }
}

impl LogSink for Sinks {
    fn open(&mut self, run: RunId, source: &[u8], package: Option<&[u8]>) {
        self.each(|sink| sink.open(run, source, package));
    }

    fn event(&mut self, run: RunId, line: u32, event: &Event) {
        if let Some(builder) = &mut self.builder {
            builder.event(run, line, event);
        }
        if let Some(namer) = &mut self.namer {
            namer.event(run, line, event);
            if let Some(warning) = namer.warning.take() {
                self.note(warning);
            }
        }
    }

    fn close(&mut self, run: RunId, closing: Closing) {
        self.each(|sink| sink.close(run, closing));
    }

    fn loose(&mut self, source: &[u8], line: u32, event: &Event) {
        self.each(|sink| sink.loose(source, line, event));
    }

    fn note(&mut self, note: String) {
        if !self.notes.contains(&note) {
            self.each(|sink| sink.note(note.clone()));
            self.notes.push(note);
        }
    }
}
