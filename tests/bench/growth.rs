//! How the commands grow when a grammar gets ten times as large, under a cap on memory.

use std::path::Path;

use crate::measure::{command, peak_mebibytes, process_time};
use crate::support;

const SIZES: [usize; 2] = [100, 1_000];
const CAP_IN_KIBIBYTES: usize = 2 << 20;

/// Each part is a kind of statement with its own sums and products, in ten productions.
fn rules(parts: usize) -> Vec<(String, Vec<String>)> {
    let mut rules =
        vec![("all".to_string(), (0..parts).map(|n| format!("K{n} list{n}")).collect())];
    for n in 0..parts {
        let part = [
            ("list", vec!["list# END sum#", "sum#"]),
            ("sum", vec!["sum# PLUS term#", "term#"]),
            ("term", vec!["term# STAR atom#", "atom#"]),
            ("atom", vec!["OPEN sum# CLOSE", "NUMBER", "NAME"]),
        ];
        rules.extend(part.map(|(name, rows)| {
            (
                format!("{name}{n}"),
                rows.iter().map(|row| row.replace('#', &n.to_string())).collect(),
            )
        }));
    }
    rules
}

fn text(extension: &str, parts: usize) -> String {
    let fixed = ["END", "PLUS", "STAR", "OPEN", "CLOSE", "NUMBER", "NAME"].map(String::from);
    let tokens: Vec<String> =
        fixed.into_iter().chain((0..parts).map(|n| format!("K{n}"))).collect();
    let each = |write: fn(&String) -> String| tokens.iter().map(write).collect::<String>();
    let head = match extension {
        "y" => format!("%token {}\n%%\n", tokens.join(" ")),
        "happy.y" => format!(
            "%name p\n%tokentype {{ T }}\n%token\n{}%%\n",
            each(|own| format!(" {own} {{ {own} }}\n"))
        ),
        "lalrpop" => {
            format!("grammar;\nmatch {{ {} }}\npub ", each(|own| format!("\"{own}\" => {own}, ")))
        }
        _ => String::new(),
    };
    let rule = |(name, rows): (String, Vec<String>)| match extension {
        "y" => format!("{name}: {} ;\n", rows.join(" | ")),
        "happy.y" => format!("{name} : {} {{ () }}\n", rows.join(" { () } | ")),
        "lalrpop" => format!("{name}: () = {{ {} }};\n", rows.join(", ")),
        _ => rows.iter().map(|row| format!("{name} ::= {row}.\n")).collect(),
    };
    head + &rules(parts).into_iter().map(rule).collect::<String>()
}

/// In milliseconds and mebibytes. `$1` is the grammar, and `$1.y` has one ambiguous line more.
fn cost(arguments: &str, status: u8, file: &Path) -> [f64; 2] {
    let script = format!(
        "ulimit -v {CAP_IN_KIBIBYTES}; \"$0\" {arguments} >/dev/null 2>&1; test $? = {status}"
    );
    let run = || command("sh", &["-c", &script, &support::binary()], file);
    [process_time(run(), 3), peak_mebibytes(run())]
}

pub fn growth() {
    let folder = tempfile::tempdir().unwrap();
    for (extension, arguments, status) in [
        ("lemon", "check $1", 0),
        ("happy.y", "check $1", 0),
        ("lalrpop", "check $1", 0),
        ("y", "diff $1 $1.y", 1),
        ("y", "fix --dry-run $1.y", 0),
        ("y", "transform $1 --to ll1", 0),
        ("y", "transform $1 --to cnf", 0),
    ] {
        let [small, large] = SIZES.map(|parts| {
            let (file, text) =
                (folder.path().join(format!("own.{extension}")), text(extension, parts));
            let ambiguous = text.replacen("sum0: ", "sum0: sum0 PLUS term0 | ", 1);
            std::fs::write(&file, text).unwrap();
            std::fs::write(format!("{}.y", file.display()), ambiguous).unwrap();
            cost(arguments, status, &file)
        });
        println!(
            "  {extension:8} {arguments:22} {:6.1} to {:6.1} ms, {:4.1}x   {:5.1} to {:5.1} MiB",
            small[0],
            large[0],
            large[0] / small[0],
            small[1],
            large[1]
        );
    }
}
