//! The answers to the client's requests.

pub mod decoration;
pub mod details;
pub mod diff;
pub mod editing;
pub mod explorer;
pub mod formatting;
pub mod navigation;
pub mod symbols;
