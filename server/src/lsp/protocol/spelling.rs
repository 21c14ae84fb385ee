//! URIs as the client spells them. `Url` follows the rules of browsers, so it refuses some that the
//! protocol allows, such as `file://server%40ssl/a`, and respells others, such as `file://HOST/a`.

use std::collections::BTreeMap;
use std::sync::Mutex;

use serde_json::Value;
use tower_lsp::lsp_types::Url;

use crate::lock;

/// By our spelling, the client's, where they differ. A process has one client.
static SPELLINGS: Mutex<BTreeMap<String, String>> = Mutex::new(BTreeMap::new());

/// Replaces each URI in a message from the client by one that `Url` keeps as it is.
pub fn adopt(value: &mut Value) {
    match value {
        Value::Array(members) => members.iter_mut().for_each(adopt),
        Value::Object(fields) => {
            for (key, field) in fields {
                match field {
                    Value::String(uri) if key == "uri" || key == "rootUri" => *uri = ours(uri),
                    other => adopt(other),
                }
            }
        }
        _ => {}
    }
}

fn ours(theirs: &str) -> String {
    // Behind an unknown scheme, anything is a path.
    let parsed = Url::parse(theirs).or_else(|_| Url::parse(&format!("opaque:{theirs}")));
    let ours = parsed.map_or_else(|_| theirs.to_string(), String::from);
    match ours == theirs {
        true => lock(&SPELLINGS).remove(&ours),
        false => lock(&SPELLINGS).insert(ours.clone(), theirs.to_string()),
    };
    ours
}

/// The message with the client's spellings. None if the client's are ours.
pub fn restored(message: &impl serde::Serialize) -> Option<Value> {
    let spellings = Some(lock(&SPELLINGS)).filter(|own| !own.is_empty())?;
    let mut message = serde_json::to_value(message).ok()?;
    restore(&mut message, &spellings);
    Some(message)
}

/// A URI may also be the argument of a command, or a key in a workspace edit.
fn restore(value: &mut Value, spellings: &BTreeMap<String, String>) {
    let theirs = |ours: String| spellings.get(&ours).cloned().unwrap_or(ours);
    match value {
        Value::String(text) => *text = theirs(std::mem::take(text)),
        Value::Array(members) => members.iter_mut().for_each(|member| restore(member, spellings)),
        Value::Object(fields) => {
            fields.values_mut().for_each(|field| restore(field, spellings));
            *fields =
                std::mem::take(fields).into_iter().map(|(key, own)| (theirs(key), own)).collect();
        }
        _ => {}
    }
}
