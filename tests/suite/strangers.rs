//! Files as people save them, and grammars past the limits.

use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::support::client::{Client, at};
use crate::support::{self, Run, lrlens};

fn productions(bytes: impl AsRef<[u8]>) -> Value {
    lrlens(&["table", "-", "--format", "json"], bytes).json()["productions"].take()
}

#[test]
fn a_file_gives_the_clean_result_however_it_was_saved() {
    for clean in [
        "// é\nS -> \"a\" S\n | T\nT -> b\n",
        "/* é */\n%%\ns: 'a' s\n | t ;\nt: 'b' ;\n",
        "// é\n@top S { \"a\" T\n | T }\nT { \"b\" }\n",
    ] {
        let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
            text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
        };
        let variants: [Vec<u8>; 10] = [
            format!("\u{feff}{clean}").into(),
            utf16(&format!("\u{feff}{clean}"), u16::to_le_bytes),
            utf16(&format!("\u{feff}{clean}"), u16::to_be_bytes),
            utf16(clean, u16::to_le_bytes),
            clean.chars().map(|next| next as u8).collect(),
            clean.replace('\n', "\r\n").into(),
            clean.replace('\n', "\r").into(),
            clean.replace('\n', "\n\u{c}\n").into(),
            clean.trim_end().into(),
            clean.replace(' ', "\u{a0}").into(),
        ];
        for (index, variant) in variants.iter().enumerate() {
            assert_eq!(productions(variant), productions(clean), "variant {index} of {clean}");
        }
    }
    assert_eq!(productions(["S → a // ".as_bytes(), b"\xe9"].concat()), productions("S -> a"));
    assert!(lrlens(&["check", "-"], b"S \xae a b c d").err.contains("is not UTF-8"));
    assert_eq!(productions("Grammar 4.1\nS → “a” S | ‘b’"), productions("S -> a S | b"));
    assert!(lrlens(&["check", "-"], "%%\ns: ‘a’ ;").out.contains("straight quotes"));
    assert!(lrlens(&["check", "-"], "@top S { “a” }").out.contains("quote"));
}

#[test]
fn what_is_no_grammar_gets_one_clear_line() {
    for (file, input, status, expected) in [
        ("-", &b""[..], 0, "no rules"),
        ("-", b"\x7fELF\0\0\0\x01\x02", 2, "binary"),
        ("grammars", b"", 2, "folder"),
        ("missing.y", b"", 2, "no such file"),
        ("-", b"Dear reader,\nthis is a letter and\nno grammar at all.\n", 0, "not a grammar"),
    ] {
        let run = lrlens(&["check", file], input);
        let said = run.out + &run.err;
        assert!(
            run.status == status && said.lines().count() == 1 && said.contains(expected),
            "{said}"
        );
    }
}

#[test]
fn no_control_character_reaches_the_terminal_and_colour_follows_the_environment() {
    let text = "E -> E \"\u{1b}[31m\" E | n // \u{7}";
    for command in [
        &["check"][..],
        &["table"],
        &["sets"],
        &["explain"],
        &["graph"],
        &["classify"],
        &["generate"],
        &["parse", "n\u{1b}"],
    ] {
        let run = lrlens(&[&command[..1], &["-"], &command[1..]].concat(), text);
        assert!(
            !run.out.is_empty() && !(run.out + &run.err).contains(['\u{1b}', '\u{7}']),
            "{command:?}"
        );
    }
    let has_colour = |variables: &[(&str, &str)]| {
        support::run(
            Command::new(support::binary())
                .args(["check", "-"])
                .env_clear()
                .envs(variables.iter().copied()),
            "E -> E E | n",
        )
        .out
        .contains('\u{1b}')
    };
    assert_eq!(
        [&[][..], &[("CLICOLOR_FORCE", "1")], &[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]]
            .map(has_colour),
        [false, true, false]
    );
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let mut command = Command::new(support::binary());
    let mut child = command
        .arg("table")
        .arg(support::project("grammars/java-subset.grammar"))
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr.len()), (Some(0), 0));
}

#[test]
fn an_untitled_buffer_and_a_windows_path_are_served() {
    let mut client = Client::start();
    for uri in ["untitled:Untitled-1", "file:///c%3A/My%20Files/%C3%A9.y"] {
        client.open(uri, "%%\ne: e e | 'n' ;");
        assert_eq!(client.diagnostics(uri, 1)[0]["code"], "shift-reduce");
        assert_eq!(
            client.request("textDocument/definition", at(uri, "%%\ne: e", 6))[0]["uri"],
            uri
        );
    }
}

/// With at most 4 GB of address space and two minutes of processor time, which a debug build needs.
fn capped(arguments: &str, input: &str) -> Run {
    let script = format!("ulimit -v 4000000; ulimit -t 120; exec \"$0\" {arguments}");
    support::run(Command::new("sh").args(["-c", &script]).arg(support::binary()), input)
}

fn codes(text: &str) -> Vec<String> {
    let found = capped("check - --format json", text).json();
    found["diagnostics"]
        .as_array()
        .unwrap()
        .iter()
        .map(|own| own["code"].as_str().unwrap().to_string())
        .collect()
}

#[test]
#[cfg(target_os = "linux")]
fn past_a_limit_comes_a_limit_diagnostic() {
    let nested =
        |open: &str, close: &str| format!("{}a{}", open.repeat(200_000), close.repeat(200_000));
    let optional: String = (0..60).map(|number| format!(" \"x{number}\"?")).collect();
    for text in [
        crate::protocol::exponential(24),
        format!("%ebnf\nS -> {}", nested("(", ")")),
        format!("@top S {{ {} }}\na {{ \"a\" }}", nested("(", ")")),
        format!("%ebnf\nS ->{optional}"),
        format!("@top S {{{optional} }}"),
        format!("S -> {}", "a ".repeat(25_000_000)),
        format!("%%\ns: {};", (0..2000).map(|number| format!("u{number} ")).collect::<String>()),
    ] {
        assert!(codes(&text).contains(&"limit".to_string()), "{}", &text[..60]);
    }
    assert_eq!(codes(&format!("%%\ns: 'a' {} ;", nested("{", "}"))), [""; 0]);
}

#[test]
#[cfg(target_os = "linux")]
fn a_chain_of_fifty_thousand_rules_overflows_no_stack() {
    let chain = |rule: &str| {
        (0..50_000)
            .map(|number| {
                rule.replace('A', &format!("r{number}")).replace('B', &format!("r{}", number + 1))
            })
            .collect::<String>()
    };
    let native = chain("A -> B\n") + "r50000 -> x | r50000 r50000";
    assert_eq!(codes(&native), ["shift-reduce"]);
    assert_eq!(codes(&format!("%%\n{}r50000: 'x' ;", chain("A: 'a' B ;\n"))), [""; 0]);
    assert!(
        codes(&format!("@top S {{ r0 }}\n{}r50000 {{ \"x\" }}", chain("A { \"a\" B }\n")))
            .iter()
            .all(|code| code == "limit")
    );
    for command in ["explain - --budget 2", "parse - x", "generate - -n 1", "sets -", "fmt -"] {
        assert_eq!(capped(command, &native).status, 0, "{command}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn the_server_exits_when_its_client_dies_with_the_input_still_open() {
    let mut editor = Command::new("cat").stdin(Stdio::piped()).spawn().unwrap();
    let mut client = Client::uninitialized();
    client.request("initialize", json!({"capabilities": {}, "processId": editor.id()}));
    client.request("workspace/symbol", json!({"query": ""}));
    editor.kill().unwrap();
    editor.wait().unwrap();
    assert_eq!(client.process.wait().unwrap().code(), Some(1));
}

#[test]
fn a_fix_keeps_the_files_line_breaks() {
    for text in [
        "S -> aSb\n | c\n",
        "%union {}\ns: 'a' ;\n",
        "%%\ne: e '+' e\n | 'n' ;\n",
        "@top T { e }\ne { e \"+\" e\n | \"n\" }\n",
        "@top T { A | B }\n@tokens {\n  A { \"a\"+ }\n  B { \"a\"+ \"b\" }\n}\n",
    ] {
        let fixed = |line_break: &str| -> Vec<String> {
            let text = text.replace('\n', line_break);
            let (analysis, whole) = (support::analyse(&text), lrlens_ide::Span::new(0, text.len()));
            let actions = lrlens_ide::quick_fixes(
                &analysis.source,
                Some(&analysis),
                whole,
                &Default::default(),
            );
            actions
                .unwrap()
                .iter()
                .map(|action| lrlens_ide::apply_edits(&text, &action.fix.edits))
                .collect()
        };
        let plain = fixed("\n");
        assert!(plain.iter().any(|fixed| fixed.lines().count() > text.lines().count()), "{text}");
        for line_break in ["\r\n", "\r"] {
            assert_eq!(
                fixed(line_break),
                Vec::from_iter(plain.iter().map(|own| own.replace('\n', line_break)))
            );
        }
    }
}

#[test]
fn a_file_past_the_size_limit_is_not_called_formatted() {
    let run = lrlens(&["fmt", "--check", "-"], " ".repeat(17 << 20));
    assert!(run.status == 1 && run.err.contains("16 MiB"), "{}", run.err);
}

#[test]
fn shells_complete_the_values_of_flags() {
    let script = lrlens(&["completions", "bash"], "").out;
    for values in [
        "lr0 slr lalr ielr lr1",
        "native lalrpop lemon happy yacc lezer",
        "lr past-reduced item ll1 earley cyk",
    ] {
        assert!(script.contains(values), "{values}");
    }
}
