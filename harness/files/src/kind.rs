//! Tells the files that ks07xx wrote from all others, by what they hold.
//!
//! Nothing is kept beside a file, so a copy, or one from an earlier release, is known as well.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

/// Holds the mark of any kind.
const HEAD_BYTES: u64 = 2048;
/// A vector is judged whole. This is the most that a vector file may hold.
const VECTOR_BYTES: u64 = 16 << 20;

const VECTOR_START: &[u8] = b"format 1\nchip ";
const SEAL: &str = "# Written by ks07xx, which will not replace it once edited. Checksum ";

/// Where an FST file's header names its writer.
const FST_WRITER: usize = 74;

/// The ends of the palette that the glass is drawn with, and its size in bytes.
const BACKLIGHT: [u8; 3] = [0xb9, 0xcc, 0x72];
const INK: [u8; 3] = [0x10, 0x1e, 0x2a];
const PALETTE_BYTES: usize = 3 * 128;
/// A video frame's PNG header, 640x480 in 8-bit RGB, and the colour of its border.
const VIDEO_HEADER: [u8; 10] = [0, 0, 2, 0x80, 0, 0, 1, 0xe0, 8, 2];
const VIDEO_BORDER: [u8; 3] = [0x30, 0x34, 0x38];

/// What ks07xx writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Vcd,
    Fst,
    Session,
    Picture,
    Vector,
    ShrunkVector,
    Json,
    Junit,
    Page,
    Manual,
}

impl Kind {
    /// What `--FLAG` writes.
    pub fn of_flag(flag: &str) -> Option<Self> {
        match flag.to_ascii_lowercase().as_str() {
            "vcd" => Some(Self::Vcd),
            "fst" => Some(Self::Fst),
            "png" | "apng" | "gif" | "animate" | "video" => Some(Self::Picture),
            "vec" => Some(Self::Vector),
            _ => None,
        }
    }

    /// What a regression writes under this name.
    pub fn of_report(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()? {
            "json" => Some(Self::Json),
            "xml" => Some(Self::Junit),
            "html" => Some(Self::Page),
            _ => None,
        }
    }

    /// What a file is, if ks07xx wrote it.
    pub fn of_file(path: &Path) -> io::Result<Option<Self>> {
        let (file, mut bytes) = (File::open(path)?, Vec::new());
        (&file).take(HEAD_BYTES).read_to_end(&mut bytes)?;
        if bytes.starts_with(VECTOR_START) {
            file.take(VECTOR_BYTES).read_to_end(&mut bytes)?;
            let is_ours = |text| is_sealed(text) || is_bare_export(text);
            return Ok(str::from_utf8(&bytes)
                .is_ok_and(is_ours)
                .then_some(Self::Vector));
        }
        Ok(Self::of_head(&bytes))
    }

    fn of_head(head: &[u8]) -> Option<Self> {
        let text = String::from_utf8_lossy(head);
        let packed: String = text.split_whitespace().collect();
        let line = |index| text.lines().nth(index).unwrap_or_default();
        let has = |start, mark| packed.starts_with(start) && packed.contains(mark);
        let writer = head.get(FST_WRITER..).unwrap_or_default();
        let is_page = |line: &str| line.starts_with(".TH ks07xx") && line.contains(" \"ks07xx ");
        let marks = [
            (Self::Vcd, text.starts_with("$version\n    ks07xx ")),
            (Self::Fst, writer.starts_with(b"ks07xx ") && head[0] == 0),
            (Self::Session, line(0).ends_with(" written by ks07xx")),
            (Self::Picture, is_png(head).is_some() || is_gif(head)),
            (Self::ShrunkVector, line(1).starts_with("# Shrunk from ")),
            (Self::Json, has("{\"format\":", "\"tools\":{\"ks07xx\":")),
            (Self::Junit, has("<", "<testsuitesname=\"ks07xx\"")),
            (Self::Page, has("<", "\"generator\"content=\"ks07xx")),
            (Self::Manual, text.lines().any(is_page)),
        ];
        let found = marks.into_iter().find(|(_, is_marked)| *is_marked);
        found.map(|(kind, _)| kind)
    }
}

/// A vector file with a comment that shows whether it has been edited since. That takes the place of
/// the blank line under the header, so every step stays on its line.
pub fn sealed(vector: impl std::fmt::Display) -> String {
    let text = vector.to_string();
    let checksum = crc32fast::hash(text.as_bytes());
    text.replacen("\n\n", &format!("\n{SEAL}{checksum:08x}\n"), 1)
}

fn is_sealed(text: &str) -> bool {
    let unsealed = || {
        let (header, rest) = text.split_once(SEAL)?;
        Some(format!("{header}\n{}", rest.split_once('\n')?.1))
    };
    unsealed().is_some_and(|vector| sealed(vector) == text)
}

/// Earlier releases sealed nothing, but laid a capture's bytes out in just one way.
fn is_bare_export(text: &str) -> bool {
    let Some((header, steps)) = text.split_once("\n\n") else {
        return false;
    };
    let keywords = header.lines().map(|line| line.split(' ').next());
    let keywords: Vec<_> = keywords.flatten().collect();
    let is_value = |word: &&str| {
        *word == "xx" || word.len() == 2 && word.chars().all(|c| "0123456789ABCDEF".contains(c))
    };
    // The keyword of the line before, if that had room for more.
    let mut unfilled = None;
    let is_as_printed = |line| {
        let words: Vec<&str> = str::split(line, ' ').collect();
        let (keyword, values) = (words[0], &words[1..]);
        let is_list = ["cmd", "data", "read", "status"].contains(&keyword)
            && (1..=16).contains(&values.len())
            && values.iter().all(is_value)
            && unfilled != Some(keyword);
        unfilled = (values.len() < 16).then_some(keyword);
        is_list || line == "reset"
    };
    matches!(
        keywords[..],
        ["format", "chip", "bus", "duty"] | ["format", "chip", "bus", "duty", "supply"]
    ) && !header.contains(['#', '/'])
        && steps.lines().all(is_as_printed)
}

fn is_palette(colours: &[u8]) -> bool {
    colours.len() == PALETTE_BYTES && colours.starts_with(&BACKLIGHT) && colours.ends_with(&INK)
}

fn is_gif(head: &[u8]) -> bool {
    head.starts_with(b"GIF89a") && head.get(13..13 + PALETTE_BYTES).is_some_and(is_palette)
}

/// The glass or a video frame, with none of the chunks that an editor or a camera adds.
fn is_png(head: &[u8]) -> Option<()> {
    let mut rest = head.strip_prefix(b"\x89PNG\r\n\x1a\n")?;
    let (mut is_glass, mut is_video) = (false, false);
    loop {
        let (length, chunk) = rest.split_first_chunk()?;
        let (name, body) = chunk.split_first_chunk()?;
        let length = u32::from_be_bytes(*length) as usize;
        match name {
            b"IHDR" => is_video = body.starts_with(&VIDEO_HEADER),
            b"PLTE" => is_glass = is_palette(body.get(..length)?),
            b"acTL" | b"fcTL" => {}
            b"IDAT" => return (is_glass || is_video && starts_with_border(body)).then_some(()),
            _ => return None,
        }
        rest = body.get(length..)?.get(size_of::<u32>()..)?;
    }
}

/// No PNG filter changes the first pixel, which follows the filter's own byte.
fn starts_with_border(compressed: &[u8]) -> bool {
    let start = miniz_oxide::inflate::decompress_to_vec_zlib_with_limit(compressed, 4);
    start.unwrap_or_else(|cut| cut.output).get(1..) == Some(&VIDEO_BORDER)
}
