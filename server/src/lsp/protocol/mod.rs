//! Between the protocol's terms and ours.

mod diagnostic;
mod encoding;
mod offers;
pub mod spelling;
mod view;

pub use diagnostic::{StateLink, diagnostic};
pub use encoding::Encoding;
pub use offers::{DetailsWay, Offers};
pub use view::View;

/// For the protocol's structures that are much shorter as JSON.
pub fn typed<T: serde::de::DeserializeOwned>(json: serde_json::Value) -> T {
    serde_json::from_value(json).expect("the JSON has the protocol's shape")
}

/// The address with which VS Code runs a command.
pub fn command_link(command: &str, arguments: &serde_json::Value) -> String {
    let encoded = |byte: u8| match byte.is_ascii_alphanumeric() {
        true => char::from(byte).to_string(),
        false => format!("%{byte:02X}"),
    };
    let arguments = spelling::restored(arguments).as_ref().unwrap_or(arguments).to_string();
    format!("command:{command}?{}", arguments.bytes().map(encoded).collect::<String>())
}
