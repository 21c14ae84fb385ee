use std::str::FromStr;

use clap::builder::{PossibleValuesParser, TypedValueParser};

/// A flag's value out of a list, which the help and the shells' completions then show.
pub fn one_of<T>(keys: impl IntoIterator<Item = &'static str>) -> impl TypedValueParser<Value = T>
where
    T: FromStr<Err = String> + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(keys).try_map(|key| key.parse())
}
