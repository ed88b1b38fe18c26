//! A report to bytes, one file a format. Those that are made of Go's events are under `events`.

pub mod alike;
mod baseline;
mod bench;
mod cases;
mod causes;
mod ctrf;
pub mod events;
mod explain;
mod github;
pub mod history;
mod junit;
mod markdown;
mod safe;
pub mod summary;
mod words;
mod writer;

pub use writer::{FormatOptions, Host, PackageNaming, Writer};

use crate::go::event::{Event, EventSink};
use crate::report::{Pairs, Report};
use events::{EventFormat, Stream};

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Format {
    Summary,
    Junit,
    Github,
    Markdown,
    Ctrf,
    Json,
    Bench,
    Events,
    Text,
    JsonSeq,
}

pub fn write_report(report: &Report, format: Format, options: &FormatOptions, host: &mut dyn Host) {
    let out = &mut Writer::new(options, host);
    match format {
        Format::Summary => summary::write(report, out),
        Format::Junit => junit::write(report, out),
        Format::Github => github::write(report, out),
        Format::Markdown => markdown::write(report, out),
        Format::Ctrf => ctrf::write(report, out),
        Format::Json => {
            out.json(report);
            out.put("\n");
        }
        Format::Bench => {
            let mut config = Pairs::default();
            for package in &report.packages {
                bench::write(package, &mut config, &mut out.bytes);
                out.offer();
            }
        }
        Format::Events => write_events(report, EventFormat::Events, out),
        Format::Text => write_events(report, EventFormat::Text, out),
        Format::JsonSeq => write_events(report, EventFormat::JsonSeq, out),
    }
    out.flush();
}

fn write_events(report: &Report, format: EventFormat, out: &mut Writer) {
    let mut stream = Stream::new(format);
    events::from_report::send(report, &mut |event: &Event| {
        stream.event(event);
        out.bytes.append(&mut stream.batch.text);
        out.offer();
    });
    stream.end(&out.options.cover_profile);
    out.bytes.append(&mut stream.batch.text);
}
