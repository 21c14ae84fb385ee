//! The language server.

mod backend;
mod capabilities;
mod config;
mod convert;
mod document;
mod explorer;
mod frames;
mod navigation;
mod progress;
mod publish;
mod server;
mod status;
mod transport;

pub use transport::serve;
