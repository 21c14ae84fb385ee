//! The editor's features through the real server, in each dialect. `‸` marks the cursor, and a
//! second one ends a selection.

mod code_actions;

use serde_json::{Value, json};

use crate::support::client::{Client, position, usual_offers};

const URI: &str = "file:///a%20b/%C3%A9.grammar";
const NATIVE: &str = "%token num\n// A sum.\n// Or none.\nsum -> sum + term\n     | term\n\
    term -> num | sign num\nsign -> ε | -\n";
const YACC: &str = "%token num\n%type <n> term\n%%\n// A sum.\n// Or none.\nsum: sum '+' term { $$ = $1 + $term; }\n   | term ;\n\
    term: num | sign num ;\nsign: %empty | '-' '-' ;\n";
const LEZER: &str = "@top P { sum }\n// A sum.\n// Or none.\nsum { sum \"+\" term\n    | term }\nterm { num | \"(\" sign<\"-\"> num }\n\
    sign<x> { x? }\n@tokens { num { @digit } }\n";
const DIALECTS: [&str; 3] = [NATIVE, YACC, LEZER];

struct Editor {
    client: Client,
    text: String,
    range: Value,
}

fn open(fixture: &str) -> Editor {
    let (text, start) = (fixture.replace('‸', ""), fixture.find('‸').unwrap_or(0));
    let end =
        fixture.rfind('‸').filter(|&end| end > start).map_or(start, |end| end - '‸'.len_utf8());
    let mut client = Client::start();
    client.open(URI, &text);
    Editor {
        client,
        range: json!({"start": position(&text, start), "end": position(&text, end)}),
        text,
    }
}

/// With the cursor before the first occurrence of the word.
fn open_at(text: &str, word: &str) -> Editor {
    open(&text.replacen(word, &format!("‸{word}"), 1))
}

fn list(value: Value) -> Vec<Value> {
    serde_json::from_value(value).unwrap()
}

fn strings(values: &[Value], pointer: &str) -> Vec<String> {
    values
        .iter()
        .map(|value| value.pointer(pointer).unwrap().as_str().unwrap().to_string())
        .collect()
}

impl Editor {
    fn try_ask(&mut self, method: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({"uri": URI});
        params["position"] = self.range["start"].clone();
        let id = self.client.ask(&format!("textDocument/{method}"), params);
        self.client.reply(id)
    }

    fn ask(&mut self, method: &str, params: Value) -> Value {
        let mut reply = self.try_ask(method, params);
        assert!(reply.get("error").is_none(), "{method}: {reply}");
        reply["result"].take()
    }

    fn offset(&self, position: &Value) -> usize {
        let mut boundaries = self.text.char_indices().map(|(at, _)| at).chain([self.text.len()]);
        boundaries
            .find(|&at| crate::support::client::position(&self.text, at) == *position)
            .unwrap()
    }

    fn text_of(&self, range: &Value) -> &str {
        &self.text[self.offset(&range["start"])..self.offset(&range["end"])]
    }

    fn applied(&self, edits: &Value) -> String {
        let mut text = self.text.clone();
        for edit in edits
            .get("changes")
            .map_or(edits, |changes| &changes[URI])
            .as_array()
            .unwrap()
            .iter()
            .rev()
        {
            text.replace_range(
                self.offset(&edit["range"]["start"])..self.offset(&edit["range"]["end"]),
                edit["newText"].as_str().unwrap(),
            );
        }
        text
    }

    fn renamed(&mut self, name: &str) -> Result<String, String> {
        let reply = self.try_ask("rename", json!({"newName": name}));
        reply["error"]["message"]
            .as_str()
            .map_or_else(|| Ok(self.applied(&reply["result"])), |why| Err(why.to_string()))
    }

    fn actions(&mut self) -> Vec<Value> {
        list(self.ask("codeAction", json!({"range": self.range, "context": {"diagnostics": []}})))
    }

    fn after_action(&mut self, title: &str) -> String {
        let actions = self.actions();
        let action = actions.iter().find(|action| action["title"] == title);
        self.applied(
            &action.unwrap_or_else(|| panic!("no {title} among {:?}", strings(&actions, "/title")))
                ["edit"],
        )
    }

    fn hints(&mut self) -> Vec<String> {
        let whole =
            json!({"start": position(&self.text, 0), "end": position(&self.text, self.text.len())});
        strings(&list(self.ask("inlayHint", json!({"range": whole}))), "/label")
    }
}

#[test]
fn references_highlights_and_rename_find_every_occurrence_on_broken_text_too() {
    for text in DIALECTS.iter().flat_map(|text| [text.to_string(), format!("{text}oops ' {{")]) {
        let (mut editor, count) = (open_at(&text, "term"), text.matches("term").count());
        let found =
            list(editor.ask("references", json!({"context": {"includeDeclaration": true}})));
        assert_eq!(
            found.iter().map(|own| editor.text_of(&own["range"])).collect::<Vec<_>>(),
            vec!["term"; count],
            "{text}"
        );
        assert_eq!(
            list(editor.ask("references", json!({"context": {"includeDeclaration": false}}))).len(),
            count - 1
        );
        assert_eq!(
            list(editor.ask("documentHighlight", json!({})))
                .iter()
                .filter(|own| own["kind"] == 3)
                .count(),
            1
        );
        assert_eq!(editor.ask("prepareRename", json!({}))["placeholder"], "term");
        assert_eq!(editor.renamed("product"), Ok(text.replace("term", "product")));
        assert_eq!(editor.renamed("sum"), Err("The name sum is taken".into()));
        assert!(
            ["two words", "a|b", "", "%%"].iter().all(|name| editor.renamed(name).is_err()),
            "{text}"
        );
    }
}

#[test]
fn rename_follows_aliases_labels_examples_and_parameters() {
    let text = "%token POW \"**\"\n%right POW\n%%\n\
        e: e[l] \"**\" e %prec POW { f($l, \"$l\"); } | 'n' ; // lrlens: accept 'n' POW 'n'";
    assert_eq!(open_at(text, "\"**\" e").renamed("CARET"), Ok(text.replace("POW", "CARET")));
    assert_eq!(open_at(text, "POW").renamed("\"^\""), Ok(text.replace("**", "^")));
    assert_eq!(
        open_at(text, "l]").renamed("left.side"),
        Ok(text.replace("[l]", "[left.side]").replace("($l", "($[left.side]"))
    );
    assert!(open("%%\ns: ‸a b[x] { f($x); } ;\na: ;\nb: ;").renamed("x").is_err());
    assert!(open("%%\ns: ‸error ;").renamed("oops").unwrap_err().contains("built in"));
    let templates = "@top P { a<\"a\"> b<\"b\"> }\na<x> { x x }\nb<x> { x }";
    assert_eq!(
        open_at(templates, "x>").renamed("item"),
        Ok(templates.replace("a<x> { x x }", "a<item> { item item }"))
    );
    assert!(
        open("S -> a‸Sb | ε").renamed("Start").unwrap_err().contains("would change the reading")
    );
    assert_eq!(open("S -> a‸Sb | ε").renamed("T"), Ok("T -> aTb | ε".into()));
}

#[test]
fn completion_fits_its_context() {
    let labels =
        |fixture: &str| strings(&list(open(fixture).ask("completion", json!({}))), "/label");
    for text in DIALECTS {
        let found = labels(&text.replace("| term", "| te‸"));
        assert!(
            ["term", "sum", "num"].iter().all(|name| found.contains(&name.to_string()))
                && !found.contains(&"te".into()),
            "{found:?}"
        );
        assert_eq!(labels(&text.replace("A sum", "A s‸")), [""; 0]);
    }
    assert_eq!(labels("%left +\nS -> a + %prec ‸"), ["+"]);
    assert_eq!(labels("%start ‸\nS -> a"), ["S"]);
    assert!(
        labels("%al‸\nS -> a").contains(&"%algorithm".into())
            && labels("%algorithm ‸\nS -> a").contains(&"ielr".into())
    );
    assert_eq!(labels("%%\ns: 'a' %‸"), ["%prec", "%empty", "%dprec", "%merge"]);
    assert_eq!(labels("%%\ns: 'a' 'b' { $‸ } 'c' ;"), ["$", "1", "2"]);
    assert_eq!(labels("@precedence { high }\n@top P { !‸ \"a\" }"), ["high"]);
    assert!(labels("@top P { \"a\" }\n@to‸").contains(&"@tokens".into()));
    assert_eq!(labels("@top P { t<P> }\nt<x> { ‸ }"), ["P", "t", "x"]);
    let mut editor = open("%to‸\n%%\ns: ;");
    let range = editor.ask("completion", json!({}))[0]["textEdit"]["range"].take();
    assert_eq!(editor.text_of(&range), "%to");
}

#[test]
fn outline_folds_selections_and_the_call_hierarchy() {
    for text in DIALECTS {
        let mut editor = open(&text.replace("| term", "| ‸term"));
        let mut names = strings(&list(editor.ask("documentSymbol", json!({}))), "/name");
        names.retain(|name| name != "P");
        names.sort();
        assert_eq!(names, ["num", "sign", "sum", "term"]);
        assert_eq!(
            strings(
                &list(editor.client.request("workspace/symbol", json!({"query": "TrM"}))),
                "/name"
            ),
            ["term"]
        );

        let line = text[..text.find("// A sum").unwrap()].lines().count();
        let expected = json!([{"startLine": line, "endLine": line + 1, "kind": "comment"}, {"startLine": line + 2, "endLine": line + 3}]);
        assert_eq!(editor.ask("foldingRange", json!({})), expected);

        let inner =
            editor.ask("selectionRange", json!({"positions": [editor.range["start"]]}))[0].take();
        assert_eq!(
            (editor.text_of(&inner["range"]), editor.text_of(&inner["parent"]["parent"]["range"])),
            ("term", text)
        );
        assert!(editor.text_of(&inner["parent"]["range"]).starts_with("sum"));

        let item = json!({"item": editor.ask("prepareCallHierarchy", json!({}))[0]});
        let users = list(editor.client.request("callHierarchy/incomingCalls", item.clone()));
        assert_eq!(
            (strings(&users, "/from/name"), list(users[0]["fromRanges"].clone()).len()),
            (vec!["sum".into()], 2)
        );
        assert!(
            strings(&list(editor.client.request("callHierarchy/outgoingCalls", item)), "/to/name")
                .contains(&"sign".into())
        );
    }
}

#[test]
fn workspace_symbols_cover_files_that_are_not_open() {
    let (folder, mut client) =
        (tempfile::Builder::new().prefix("é w").tempdir().unwrap(), Client::uninitialized());
    std::fs::write(folder.path().join("saved.y"), YACC).unwrap();
    client.request("initialize", json!({"capabilities": {}, "rootUri": tower_lsp::lsp_types::Url::from_file_path(folder.path()).unwrap()}));
    assert!(
        client.request("workspace/symbol", json!({"query": "sign"}))[0]["location"]["uri"]
            .as_str()
            .unwrap()
            .ends_with("/saved.y")
    );
}

#[test]
fn semantic_tokens_tell_terminals_nonterminals_and_nullable_symbols_apart() {
    let data = |text: &str| open(text).ask("semanticTokens/full", json!({}))["data"].take();
    assert_eq!(data("S -> \"😀\" S\n | ε"), json!([0, 0, 1, 0, 3, 0, 5, 4, 1, 0, 0, 5, 1, 0, 2]));
    assert_eq!(data("%%\ns: 'a' ;"), json!([1, 0, 1, 0, 1, 0, 3, 3, 1, 0]));
    assert_eq!(
        data("@top P { t<P> }\nt<x> { x P }"),
        json!([
            0, 5, 1, 0, 1, 0, 4, 1, 2, 0, 0, 2, 1, 0, 0, 1, 0, 1, 2, 1, 0, 2, 1, 3, 1, 0, 5, 1, 3,
            0, 0, 2, 1, 0, 0
        ])
    );
}

#[test]
fn hints_show_lookaheads_and_positions_and_can_be_switched_off() {
    assert_eq!(open(NATIVE).hints(), ["{+, $}", "{+, $}", "{+, $}", "{+, $}", "{num}", "{num}"]);
    assert_eq!(open(LEZER).hints()[..3], ["{$}", "{\"+\", $}", "{\"+\", $}"]);
    let mut editor = open("%%\ns: 'a' { } 'b' { f($1); } | 'c' { $$ = 1; } ;");
    assert_eq!(editor.hints(), ["$1", "$2", "$3", "{$end}", "{$end}"]);
    for (hints, expected) in [(json!({"lookaheads": false}), 3), (json!({"positions": false}), 2)] {
        editor.client.notify(
            "workspace/didChangeConfiguration",
            json!({"settings": {"lrlens": {"inlayHints": hints}}}),
        );
        assert_eq!(editor.hints().len(), expected);
    }
    let followed_by = |last: &str| {
        open(&format!("S -> A abcdefghijklmn | A {last}\nA -> x")).hints().pop().unwrap()
    };
    assert_eq!(followed_by("opqrstuvwxyzäö"), "{abcdefghijklmn, opqrstuvwxyzäö}");
    assert_eq!(followed_by("opqrstuvwxyzäöü"), "{$}", "33 characters are too many");
}

#[test]
fn the_lens_sits_on_the_start_rule() {
    for (text, name, title) in [
        ("%start S\nT -> a\nS -> T", "S", "LR(1), 3 states, 0 conflicts"),
        ("%%\ne: e e | 'n' ;", "e", "LALR(1), 5 states, 1 conflict"),
        ("@top P { \"a\" }", "P", "LR(1), 3 states, 0 conflicts"),
    ] {
        let mut editor = open(text);
        let lens = editor.ask("codeLens", json!({}))[0].take();
        assert_eq!(
            (editor.text_of(&lens["range"]), lens["command"]["title"].as_str().unwrap()),
            (name, title)
        );
    }
}

#[test]
fn value_references_lead_to_their_symbols() {
    let mut editor = open("%%\ns: 'a' t { f(‸$2); } ;\nt: 'b' ;");
    let target = editor.ask("definition", json!({}))[0]["range"].take();
    assert_eq!((editor.text_of(&target), &target["start"]["line"]), ("t", &json!(1)));
    assert!(
        editor.ask("hover", json!({}))["contents"]["value"]
            .as_str()
            .unwrap()
            .starts_with("`$2` is the value of `t`")
    );
}

#[test]
fn a_range_is_formatted_alone() {
    let mut editor = open("A ->  a  B\n‸B  ->  b‸\nC   ->  c");
    let edits = editor.ask(
        "rangeFormatting",
        json!({"range": editor.range, "options": {"tabSize": 2, "insertSpaces": true}}),
    );
    assert_eq!(editor.applied(&edits), "A ->  a  B\nB -> b\nC   ->  c");
}

#[test]
fn nothing_is_used_that_the_client_did_not_offer() {
    let mut plain = Client::start_with(json!({}), Value::Null);
    assert_eq!(
        (&plain.capabilities["renameProvider"], &plain.capabilities["codeActionProvider"]),
        (&json!(true), &Value::Null)
    );
    plain.open(URI, NATIVE);
    assert!(
        plain.request("textDocument/documentSymbol", json!({"textDocument": {"uri": URI}}))[0]["location"]
            .is_object()
    );
    let mut offers = usual_offers();
    offers["workspace"] = json!({"workspaceEdit": {"documentChanges": true}});
    let mut versioned = Client::start_with(offers, Value::Null);
    versioned.open(URI, "S -> a");
    let edit = versioned.request(
        "textDocument/rename",
        json!({"textDocument": {"uri": URI}, "position": position("", 0), "newName": "T"}),
    );
    assert_eq!(edit["documentChanges"][0]["textDocument"]["version"], 1);
}

#[test]
fn no_feature_panics_on_randomly_edited_text() {
    use crate::support::random;
    let samples = crate::incremental::samples();
    for seed in random::seeds(300) {
        let (mut rng, mut text) =
            (fastrand::Rng::with_seed(seed), samples[seed as usize % samples.len()].clone());
        for _ in 0..rng.usize(..3) {
            let (range, inserted) = random::edit(&mut rng, &text);
            text.replace_range(range, &inserted);
        }
        let mut analysis = crate::support::analyse_with(&text, Some(lrlens_ide::Algorithm::Lalr));
        analysis.settings.search_budget = std::time::Duration::ZERO;
        let (source, control) = (&analysis.source, lrlens_ide::Control::default());
        for _ in 0..6 {
            let range = random::edit(&mut rng, &text).0;
            let (offset, span) = (range.start, lrlens_ide::Span::new(range.start, range.end));
            assert!(lrlens_ide::completions(source, offset).0.touches(offset), "{text:?}");
            assert!(
                lrlens_ide::selection_ranges(source, offset)
                    .windows(2)
                    .all(|pair| pair[1].covers(pair[0]))
            );
            let fixes = lrlens_ide::quick_fixes(source, None, span, &control)
                .unwrap()
                .into_iter()
                .chain(lrlens_ide::refactorings(&analysis, span, &control));
            for edits in
                fixes.map(|action| action.fix.edits).chain(lrlens_ide::rename(source, offset, "Q"))
            {
                assert!(
                    edits.is_empty() || lrlens_ide::apply_edits(&text, &edits) != text,
                    "{text:?}"
                );
            }
            drop((
                lrlens_ide::uses(source, offset),
                lrlens_ide::details(&analysis, offset),
                lrlens_ide::lookahead_hints(&analysis, span),
                lrlens_ide::position_hints(source, span),
            ));
        }
        drop((
            lrlens_ide::folds(source),
            lrlens_ide::outline(source),
            lrlens_ide::lens_place(&analysis),
            lrlens_ide::format(source),
        ));
    }
}
