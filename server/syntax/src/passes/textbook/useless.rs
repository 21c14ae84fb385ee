//! Removes the symbols that derive no input, and then those that the start does not reach.
//!
//! The other order would keep a symbol that only a removed production uses.

use super::plain::{Names, Outcome, Plain};

pub fn remove_useless(plain: &mut Plain) -> Outcome {
    let productive = plain.deriving(true);
    let barren: Names =
        plain.order.iter().copied().filter(|own| !productive.contains(own)).collect();
    plain.remove(&barren);
    let (mut unreached, mut pending) = (plain.nonterminals(), plain.starts.clone());
    while let Some(name) = pending.pop() {
        if unreached.remove(&name) {
            let used = plain.bodies[&name].iter().flat_map(|own| own.names());
            pending.extend(used.flat_map(|own| {
                plain.opaque.get(&own).into_iter().flatten().copied().chain([own])
            }));
        }
    }
    plain.remove(&unreached);
    let parts = [
        (barren, "from which no input derives"),
        (unreached, "which the start symbol does not reach"),
    ];
    let parts = parts
        .into_iter()
        .filter(|(names, _)| !names.is_empty())
        .map(|(names, why)| format!("{}, {why}", plain.listed(names)));
    Ok(format!("Removed {}.", parts.collect::<Vec<_>>().join(", and ")))
}
