#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| lrlens_fuzz::read(text, "lalrpop"));
