//! The user's settings, from `initializationOptions` and the `lrlens` section of the configuration.

use std::sync::Arc;

use lrlens_ide::Settings;
use serde_json::Value;

const KEYS: [&str; 7] =
    ["algorithm", "defines", "maxStates", "maxMemory", "searchBudget", "inlayHints", "diagnostics"];

#[derive(Clone, Default, PartialEq)]
pub struct Config {
    pub analysis: Settings,
    /// The names that hold in a file's conditions.
    pub defined: Arc<[String]>,
    /// Push diagnostics even to a client that can pull them.
    pub pushes_diagnostics: bool,
    pub hides_lookaheads: bool,
    pub hides_positions: bool,
}

impl Config {
    /// Clients also send the sections of other tools. Ours may come with or without its name.
    pub fn is_named_in(value: &Value) -> bool {
        let is_ours = |key: &String| {
            key.split('.').next().is_some_and(|own| own == "lrlens" || KEYS.contains(&own))
        };
        value.as_object().is_some_and(|fields| fields.keys().any(is_ours))
    }

    /// Sets what the value names, and returns a complaint for each setting that it gets wrong.
    pub fn update(&mut self, value: &Value) -> Vec<String> {
        let mut complaints = Vec::new();
        self.update_from("lrlens", value.get("lrlens").unwrap_or(value), &mut complaints);
        complaints
    }

    fn update_from(&mut self, name: &str, value: &Value, complaints: &mut Vec<String>) {
        let key = name.trim_start_matches("lrlens").trim_start_matches('.');
        match value {
            Value::Null => {}
            Value::Object(fields) if key.is_empty() || key == "inlayHints" => {
                for (field, value) in fields {
                    let field = field.trim_start_matches("lrlens.");
                    self.update_from(&format!("{name}.{field}"), value, complaints);
                }
            }
            // Lua writes an empty table as a list.
            Value::Array(members) if members.is_empty() && key != "defines" => {}
            _ => complaints.extend(
                self.set(key, value)
                    .err()
                    .map(|wanted| format!("The setting {name} must be {wanted}")),
            ),
        }
    }

    /// Keys that are not the server's, such as the editor's own, are left alone.
    fn set(&mut self, key: &str, value: &Value) -> Result<(), &'static str> {
        let count = || {
            value
                .as_f64()
                .filter(|&number| number >= 1.0)
                .map(|number| number as usize)
                .ok_or("a positive number")
        };
        match key {
            "" => return Err("an object"),
            "inlayHints" => return Err(r#"an object, such as {"lookaheads": false}"#),
            "algorithm" if value == "auto" => self.analysis.algorithm = None,
            "algorithm" => {
                let algorithm = value.as_str().and_then(|key| key.parse().ok());
                self.analysis.algorithm =
                    Some(algorithm.ok_or("auto, lr0, slr, lalr, ielr or lr1")?);
            }
            "defines" => {
                let names = value.as_array().and_then(|own| {
                    own.iter().map(|name| name.as_str().map(String::from)).collect()
                });
                self.defined = names.ok_or("a list of names")?;
            }
            "maxStates" => self.analysis.limits.states = count()?,
            "maxMemory" => self.analysis.limits.bytes = count()?.saturating_mul(1 << 20),
            "searchBudget" => {
                self.analysis.search_budget = value
                    .as_f64()
                    .and_then(Settings::budget)
                    .ok_or("a number of seconds, 0 or more")?
            }
            "inlayHints.lookaheads" => {
                self.hides_lookaheads = !value.as_bool().ok_or("true or false")?
            }
            "inlayHints.positions" => {
                self.hides_positions = !value.as_bool().ok_or("true or false")?
            }
            "diagnostics" if value == "auto" || value == "push" => {
                self.pushes_diagnostics = value == "push"
            }
            "diagnostics" => return Err("auto or push"),
            _ => {}
        }
        Ok(())
    }
}
