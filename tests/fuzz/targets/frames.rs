#![no_main]

#[path = "../../../server/src/lsp/frames.rs"]
mod frames;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut input = bytes;
    while let Some(message) = frames::read(&mut input) {
        let Ok(message) = message else { continue };
        let mut frame = Vec::new();
        frames::write(&mut frame, &message).unwrap();
        assert!(frames::read(&mut &frame[..]).is_some_and(|again| again.is_ok()));
    }
});
