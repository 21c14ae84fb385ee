//! The dialects, one folder each. This list is the only other place that names them.

mod happy;
mod lalrpop;
mod lemon;
mod lezer;
mod native;
mod yacc;

use crate::Dialect;

/// Yacc takes every `.y` file that those before it leave.
pub const DIALECTS: &[&dyn Dialect] =
    &[&native::Native, &lalrpop::Lalrpop, &lemon::Lemon, &happy::Happy, &yacc::Yacc, &lezer::Lezer];

pub fn dialect_by_key(key: &str) -> Option<&'static dyn Dialect> {
    DIALECTS.iter().copied().find(|dialect| dialect.key() == key)
}
