//! The user's settings, from `initializationOptions` and the `lrlens` section of the configuration.

use lrlens_ide::Settings;
use serde_json::Value;
use std::sync::Arc;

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
    /// Sets what the value names, and returns a complaint for each setting that it gets wrong.
    pub fn update(&mut self, value: &Value) -> Vec<String> {
        let mut complaints = Vec::new();
        self.update_from("", value.get("lrlens").unwrap_or(value), &mut complaints);
        complaints
    }

    fn update_from(&mut self, key: &str, value: &Value, complaints: &mut Vec<String>) {
        match value {
            Value::Null => {}
            Value::Object(fields) => {
                for (field, value) in fields {
                    self.update_from(
                        format!("{key}.{field}").trim_start_matches('.'),
                        value,
                        complaints,
                    );
                }
            }
            _ => complaints.extend(
                self.set(key, value)
                    .err()
                    .map(|wanted| format!("The setting lrlens.{key} must be {wanted}")),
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
