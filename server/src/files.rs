//! Reads a file as people save it.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use lrlens_ide::Source;

pub struct Decoded {
    pub text: String,
    encoding: &'static Encoding,
    has_mark: bool,
}

pub fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn read(path: &Path) -> Result<Decoded, String> {
    let cannot = |why: &str| format!("cannot read {}: {why}", path.display());
    if path.is_dir() {
        return Err(cannot("it is a folder"));
    }
    let bytes = read_bytes(path).map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => cannot("there is no such file"),
        _ => cannot(&error.to_string()),
    })?;
    Decoded::new(bytes).map_err(cannot)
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
    let zeros =
        |side: usize| start.chunks_exact(2).filter(|pair| pair[side] == 0 && pair[1 - side] != 0).count();
    [(UTF_16BE, 0), (UTF_16LE, 1)]
        .into_iter()
        .find(|&(_, side)| 3 * zeros(side) > start.len())
        .map(|(found, _)| found)
}

impl Decoded {
    /// What is neither UTF-8 nor UTF-16 is taken for Windows-1252, which covers Latin-1.
    fn new(bytes: Vec<u8>) -> Result<Self, &'static str> {
        let marked = Encoding::for_bom(&bytes);
        let (text, encoding) = match marked.or_else(|| Some((unmarked_utf16(&bytes)?, 0))) {
            Some((encoding, mark_len)) => {
                let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark_len..]);
                (text.ok_or("it starts as Unicode text but holds bytes that are not")?.into_owned(), encoding)
            }
            None => match String::from_utf8(bytes) {
                Ok(text) => (text, UTF_8),
                Err(other) => {
                    (WINDOWS_1252.decode_without_bom_handling(other.as_bytes()).0.into_owned(), WINDOWS_1252)
                }
            },
        };
        let start = &text.as_bytes()[..text.len().min(4096)];
        let controls = start.iter().filter(|&&byte| byte < 0x20 && !byte.is_ascii_whitespace()).count();
        if text.as_bytes().contains(&0) || (controls > 8 && 20 * controls > start.len()) {
            return Err("it is a binary file, not text");
        }
        Ok(Self { text, encoding, has_mark: marked.is_some() })
    }

    /// Other text as this file would store it.
    pub fn encode(&self, text: &str) -> Vec<u8> {
        let text = format!("{}{text}", if self.has_mark { "\u{feff}" } else { "" });
        match self.encoding {
            utf16 if utf16 == UTF_16LE => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            utf16 if utf16 == UTF_16BE => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            other => other.encode(&text).0.into_owned(),
        }
    }
}
