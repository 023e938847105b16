//! `footlight render`.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use footlight::tools::Movie;
use footlight::{Attachment, Host, Result, Source};
use indicatif::ProgressBar;

use crate::project::ProjectArguments;
use crate::terminal::Terminal;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    project: ProjectArguments,
    /// A .png, an .exr, or an animated .apng or .gif
    #[arg(short, long, value_name = "FILE", default_value = "frame.png")]
    output: PathBuf,
    /// Draw frames 1 to N, and save the last
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    frame: u32,
    /// Save each of these frames: as one animation, or as frame-0001.png and on
    #[arg(long, value_name = "FIRST-LAST", value_parser = parse_range, conflicts_with = "frame")]
    frames: Option<RangeInclusive<u32>>,
    /// Save a render target, or the texture at a path, in place of the screen
    #[arg(long, value_name = "NAME")]
    target: Option<String>,
    /// Which of the target's buffers to save
    #[arg(long, value_enum, default_value = "color0")]
    buffer: Buffer,
    /// Keep the alpha channel, which a window would ignore
    #[arg(long)]
    alpha: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Buffer {
    Color0,
    Color1,
    Color2,
    Color3,
    Depth,
    Stencil,
}

fn parse_range(text: &str) -> Result<RangeInclusive<u32>, &'static str> {
    let range = text.split_once('-').and_then(|(first, last)| Some(first.parse().ok()?..=last.parse().ok()?));
    range.filter(|range| *range.start() > 0 && !range.is_empty()).ok_or("expected frames like 1-60, counted from 1")
}

pub fn run(arguments: &Arguments, terminal: &mut Terminal) -> Result<()> {
    let mut host = Host::new(&arguments.project.project())?;
    let mut movie = Movie::new(&arguments.output, arguments.alpha);
    let source = arguments.target.as_deref().map_or(Source::Screen, Source::Named);
    let buffer = match arguments.buffer {
        Buffer::Depth => Attachment::Depth,
        Buffer::Stencil => Attachment::Stencil,
        color => Attachment::Color(color as u8),
    };
    let Some(range) = arguments.frames.clone().or(movie.is_animation().then_some(1..=arguments.frame)) else {
        for _ in 0..arguments.frame {
            terminal.step(&mut host)?;
        }
        let picture = host.read(source, buffer)?;
        // The process is about to end, which frees a large scene far sooner.
        std::mem::forget(host);
        return picture.save(&arguments.output, arguments.alpha);
    };
    let progress = ProgressBar::new((*range.end()).into());
    for number in progress.wrap_iter(1..=*range.end()) {
        progress.suspend(|| terminal.step(&mut host))?;
        if range.contains(&number) {
            movie.add(number, &host.read(source, buffer)?)?;
        }
    }
    movie.finish().inspect(|()| progress.finish_and_clear())
}
