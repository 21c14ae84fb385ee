#![no_main]

use lrlens_ide::{DialectHint, Source, apply_edits, format};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(edits) = format(&Source::new(text.to_string(), DialectHint::None)) else { return };
    let tidy = apply_edits(text, &edits);
    assert_eq!(tidy.replace([' ', '\t'], ""), text.replace([' ', '\t'], ""));
    assert_eq!(format(&Source::new(tidy, DialectHint::None)), Ok(Vec::new()));
});
