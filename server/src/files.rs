//! Reads a file as people save it.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    BIG5, EUC_JP, EUC_KR, Encoding, GBK, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252,
};
use lrlens_ide::Source;

pub struct Decoded {
    pub text: String,
    encoding: &'static Encoding,
    has_mark: bool,
    /// Which of the characters beyond ASCII were single bytes, sorted.
    legacy: Vec<usize>,
}

pub fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

#[derive(Debug, thiserror::Error)]
pub enum Unreadable {
    #[error("it is a folder")]
    Folder,
    #[error("there is no such file")]
    Missing,
    #[error("it starts as UTF-16 but holds bytes that are not")]
    BrokenUtf16,
    #[error("it is a binary file, not text")]
    Binary,
    #[error("{0}")]
    Other(io::Error),
}

pub fn read(path: &Path) -> Result<Decoded, Unreadable> {
    if path.is_dir() {
        return Err(Unreadable::Folder);
    }
    let bytes = read_bytes(path).map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => Unreadable::Missing,
        _ => Unreadable::Other(error),
    })?;
    Decoded::new(bytes)
}

/// Reads enough to tell that a file is past the limit in any encoding, and no more.
fn read_bytes(path: &Path) -> io::Result<Vec<u8>> {
    const ENOUGH: u64 = 2 * Source::MOST_BYTES as u64 + 8;
    let mut bytes = Vec::new();
    if is_standard_input(path) {
        io::stdin().take(ENOUGH).read_to_end(&mut bytes)?;
    } else {
        let file = File::open(path)?;
        bytes.reserve(file.metadata()?.len().min(ENOUGH) as usize + 1);
        file.take(ENOUGH).read_to_end(&mut bytes)?;
    }
    Ok(bytes)
}

/// UTF-16 without a mark has a zero beside each ASCII character, always on the same side.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = &bytes[..bytes.len().min(1024)];
    let zeros = |side: usize| {
        start.chunks_exact(2).filter(|pair| pair[side] == 0 && pair[1 - side] != 0).count()
    };
    [(UTF_16BE, 0), (UTF_16LE, 1)]
        .into_iter()
        .find(|&(_, side)| 3 * zeros(side) > start.len())
        .map(|(found, _)| found)
}

/// The detector needs some words to go by, and a grammar may have nothing but its arrows. So an
/// encoding in which the file has those comes first.
fn east_asian(bytes: &[u8]) -> Option<&'static Encoding> {
    std::str::from_utf8(bytes).err()?;
    let (valid, invalid) = bytes.utf8_chunks().fold((0, 0), |(valid, invalid), chunk| {
        (
            valid + chunk.valid().bytes().filter(|byte| !byte.is_ascii()).count(),
            invalid + chunk.invalid().len(),
        )
    });
    if valid > 2 * invalid {
        return None;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    let (known, guess) =
        ([GBK, SHIFT_JIS, EUC_KR, EUC_JP, BIG5], detector.guess(None, Utf8Detection::Deny));
    let guess = known.contains(&guess).then_some(guess);
    let decoded = |encoding: &'static Encoding| {
        let text = encoding.decode_without_bom_handling_and_without_replacement(bytes)?;
        (*encoding.encode(&text).0 == *bytes).then_some(text)
    };
    let has_signs = |&encoding: &&'static Encoding| {
        decoded(encoding).is_some_and(|text| {
            text.contains('→') || [" ε", "|ε", ">ε"].iter().any(|own| text.contains(own))
        })
    };
    guess.into_iter().chain(known).find(has_signs).or(guess.filter(|&own| decoded(own).is_some()))
}

/// A byte that is not UTF-8 is taken for Windows-1252, which covers Latin-1. Files do mix the two.
fn decode_bytes(bytes: Vec<u8>) -> (String, Vec<usize>) {
    let bytes = match String::from_utf8(bytes) {
        Ok(text) => return (text, Vec::new()),
        Err(other) => other.into_bytes(),
    };
    let (mut text, mut legacy, mut count) = (String::new(), Vec::new(), 0);
    for chunk in bytes.utf8_chunks() {
        count += chunk.valid().chars().filter(|next| !next.is_ascii()).count();
        legacy.extend(count..count + chunk.invalid().len());
        count += chunk.invalid().len();
        text.extend([chunk.valid(), &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0]);
    }
    (text, legacy)
}

impl Decoded {
    pub fn new(mut bytes: Vec<u8>) -> Result<Self, Unreadable> {
        let marked = Encoding::for_bom(&bytes);
        let (encoding, mark_len) = marked.unwrap_or_else(|| {
            (unmarked_utf16(&bytes).or_else(|| east_asian(&bytes)).unwrap_or(UTF_8), 0)
        });
        bytes.drain(..mark_len);
        let (text, legacy) = if encoding == UTF_8 {
            decode_bytes(bytes)
        } else {
            let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes);
            (text.ok_or(Unreadable::BrokenUtf16)?.into_owned(), Vec::new())
        };
        let start = &text.as_bytes()[..text.len().min(4096)];
        let controls =
            start.iter().filter(|&&byte| byte < 0x20 && !byte.is_ascii_whitespace()).count();
        if text.as_bytes().contains(&0) || (controls > 8 && 20 * controls > start.len()) {
            return Err(Unreadable::Binary);
        }
        Ok(Self { text, encoding, has_mark: marked.is_some(), legacy })
    }

    pub fn is_guessed(&self) -> bool {
        !self.legacy.is_empty()
    }

    /// As this file would store the text. None if that would be read back as something else.
    pub fn encode(&self, text: &str) -> Option<Vec<u8>> {
        let bytes = self.bytes_of(text);
        Self::new(bytes.clone()).is_ok_and(|read| read.text == text).then_some(bytes)
    }

    fn bytes_of(&self, text: &str) -> Vec<u8> {
        let mark = if self.has_mark { "\u{feff}" } else { "" };
        if ![UTF_8, UTF_16LE, UTF_16BE].contains(&self.encoding) {
            return self.encoding.encode(text).0.into_owned();
        }
        if self.encoding != UTF_8 {
            let order = if self.encoding == UTF_16LE { u16::to_le_bytes } else { u16::to_be_bytes };
            return mark.encode_utf16().chain(text.encode_utf16()).flat_map(order).collect();
        }
        // Where characters have moved, each is stored as the first one of its kind was.
        let beyond_ascii =
            |text: &str| text.chars().filter(|next| !next.is_ascii()).collect::<Vec<_>>();
        let old = beyond_ascii(&self.text);
        let has_moved = !self.legacy.is_empty() && old != beyond_ascii(text);
        let (mut bytes, mut count) = (mark.as_bytes().to_vec(), 0);
        for next in text.chars() {
            let position =
                || if has_moved { old.iter().position(|&own| own == next) } else { Some(count) };
            let is_legacy = !next.is_ascii()
                && position().is_some_and(|own| self.legacy.binary_search(&own).is_ok());
            count += usize::from(!next.is_ascii());
            bytes.extend(
                &*if is_legacy { WINDOWS_1252 } else { UTF_8 }
                    .encode(next.encode_utf8(&mut [0; 4]))
                    .0,
            );
        }
        bytes
    }
}
