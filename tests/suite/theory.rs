//! The textbook tables in the shared folder.

use serde_json::{Value, json};

use crate::support::{self, read, read_json, shared};

/// The interface puts a cell's shift first, and says nothing of the order of its reductions.
fn with_sorted_reductions(mut rows: Value) -> Value {
    for cell in rows
        .as_array_mut()
        .unwrap()
        .iter_mut()
        .flat_map(|row| row["actions"].as_object_mut().unwrap().values_mut())
    {
        cell.as_array_mut().unwrap().sort_by_key(|action| {
            action.as_str().unwrap().strip_prefix('r').map(|number| number.parse::<u32>().unwrap())
        });
    }
    rows
}

#[test]
#[ignore = "needs the shared grammars"]
fn every_table_is_the_textbooks() {
    for path in support::files(shared("theory"), &["grammar"]) {
        let expected = read_json(path.with_extension("json"));
        for algorithm in ["lr0", "slr", "lalr", "lr1"] {
            let table = support::json("table", &read(&path), &["--algorithm", algorithm]);
            let rows = table["states"]
                .as_array()
                .unwrap()
                .iter()
                .map(|state| json!({"actions": state["actions"], "gotos": state["gotos"]}));
            assert_eq!(
                rows.collect::<Value>(),
                with_sorted_reductions(expected[algorithm].clone()),
                "{} under {algorithm}",
                path.display()
            );
        }
    }
}
