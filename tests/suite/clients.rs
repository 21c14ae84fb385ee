//! Clients that use the protocol's freedoms in other ways than the bundled editors.

use serde_json::{Value, json};

use crate::protocol::{URI, codes};
use crate::support::client::{Client, at};

const SUMS: &str = "E -> E + E | n";

fn pull(client: &mut Client) -> Vec<Value> {
    let mut report =
        client.request("textDocument/diagnostic", json!({"textDocument": {"uri": URI}}));
    serde_json::from_value(report["items"].take()).unwrap()
}

fn has_verdict(found: &[Value]) -> bool {
    found[0]["message"].as_str().unwrap().to_lowercase().contains("ambiguous")
}

#[test]
fn another_tools_settings_leave_ours_alone() {
    let mut client = Client::start_with(json!({"textDocument": {"diagnostic": {}}}), Value::Null);
    client.open(URI, "S -> a | a b");
    let mut conflicts_after = |settings: Value| {
        client.notify("workspace/didChangeConfiguration", json!({"settings": settings}));
        pull(&mut client).len()
    };
    assert_eq!(conflicts_after(json!({"lrlens": {"algorithm": "lr0"}})), 1);
    assert_eq!(conflicts_after(json!({"python": {"algorithm": "slr"}})), 1);
    assert_eq!(conflicts_after(json!({"lrlens": {}})), 0);
    assert_eq!(conflicts_after(json!({"algorithm": "lr0"})), 1);
    assert_eq!(conflicts_after(json!({"lrlens.algorithm": "slr"})), 0);
}

#[test]
fn a_setting_of_the_wrong_shape_gets_a_message() {
    for (settings, start) in [
        (json!({"inlayHints": false}), "lrlens.inlayHints must be an object"),
        (json!({"maxStates": {"value": 5}}), "lrlens.maxStates must be a positive number"),
        (json!({"inlayHints": {"positions": {}}}), "lrlens.inlayHints.positions must be true"),
        (json!({"lrlens": "lalr"}), "lrlens must be an object"),
    ] {
        let mut client = Client::start_with(json!({}), settings);
        let shown = client.wait(|message| message["method"] == "window/showMessage");
        let message = shown["params"]["message"].as_str().unwrap();
        assert!(message.starts_with(&format!("The setting {start}")), "{message}");
    }
}

#[test]
fn a_client_that_cannot_refresh_gets_the_verdicts() {
    let mut only_pulls =
        Client::start_with(json!({"textDocument": {"diagnostic": {}}}), Value::Null);
    only_pulls.open(URI, SUMS);
    assert!(has_verdict(&pull(&mut only_pulls)));

    let both = json!({"diagnostic": {}, "publishDiagnostics": {}});
    let mut listens = Client::start_with(json!({"textDocument": both}), Value::Null);
    assert!(listens.capabilities.get("diagnosticProvider").is_none());
    listens.open(URI, SUMS);
    listens.diagnostics_where(URI, 1, has_verdict);

    let workspace = json!({"diagnostics": {"refreshSupport": true}});
    let mut refreshes =
        Client::start_with(json!({"textDocument": both, "workspace": workspace}), Value::Null);
    refreshes.open(URI, SUMS);
    while !has_verdict(&pull(&mut refreshes)) {
        refreshes.wait(|message| message["method"] == "workspace/diagnostic/refresh");
    }
}

#[test]
fn values_that_the_protocol_does_not_list_are_passed_over() {
    let capabilities = json!({
        "textDocument": {
            "foldingRange": {"foldingRangeKind": {"valueSet": ["comment", "custom"]}},
            "hover": {"contentFormat": ["html"]},
            "rename": {"prepareSupport": true},
        },
        "workspace": {"workspaceEdit": {"resourceOperations": ["copy"], "failureHandling": "ask"}},
    });
    let params =
        json!({"capabilities": capabilities, "trace": "compact", "rootUri": "file://a%40b/"});
    let result = Client::uninitialized().request("initialize", params);
    assert_eq!(result["capabilities"]["renameProvider"], json!({"prepareProvider": true}));
}

#[test]
fn a_hover_has_the_first_format_that_both_sides_know() {
    for (formats, kind) in [
        (json!(["plaintext", "markdown"]), "plaintext"),
        (json!(["html", "markdown", "plaintext"]), "markdown"),
    ] {
        let offers = json!({"textDocument": {"hover": {"contentFormat": formats}}});
        let mut client = Client::start_with(offers, Value::Null);
        client.open(URI, SUMS);
        assert_eq!(
            client.request("textDocument/hover", at(URI, SUMS, 0))["contents"]["kind"],
            kind
        );
    }
}

/// The text must be ASCII, with lines that end in a line feed.
fn formatted(text: &str, mut options: Value) -> String {
    let mut client = Client::start();
    client.open(URI, text);
    options["tabSize"] = json!(4);
    let params = json!({"textDocument": {"uri": URI}, "options": options});
    let offset = |position: &Value| {
        let above = text.split_inclusive('\n').take(position["line"].as_u64().unwrap() as usize);
        above.map(str::len).sum::<usize>() + position["character"].as_u64().unwrap() as usize
    };
    let mut result = text.to_string();
    for edit in client.request("textDocument/formatting", params).as_array().unwrap().iter().rev() {
        let range = offset(&edit["range"]["start"])..offset(&edit["range"]["end"]);
        result.replace_range(range, edit["newText"].as_str().unwrap());
    }
    result
}

#[test]
fn formatting_follows_the_clients_options() {
    let (spaces, tabs) = ("%%\nlists: 'a'\n     | 'b' ;", "%%\nlists: 'a'\n\t | 'b' ;");
    for text in [spaces, tabs, "%%\nlists:   'a'\n| 'b' ;"] {
        assert_eq!(formatted(text, json!({"insertSpaces": true})), spaces);
        assert_eq!(formatted(text, json!({"insertSpaces": false})), tabs);
    }
    let insert = json!({"insertSpaces": true, "insertFinalNewline": true});
    let trim = json!({"insertSpaces": true, "trimFinalNewlines": true});
    for (text, options, expected) in [
        ("S -> a  ", &insert, "S -> a\n"),
        ("S -> a\r\nT -> b", &insert, "S -> a\r\nT -> b\r\n"),
        ("S -> a\n\n", &insert, "S -> a\n\n"),
        ("%%\ns: ;\n%%\nint x;", &insert, "%%\ns: ;\n%%\nint x;\n"),
        ("S -> a \n \n\n", &trim, "S -> a\n"),
        ("S -> a", &trim, "S -> a"),
    ] {
        assert_eq!(formatted(text, options.clone()), expected);
    }
}

#[test]
fn a_uri_comes_back_as_the_client_spelt_it() {
    let offers = json!({
        "textDocument": {"hover": {"contentFormat": ["markdown"]}},
        "experimental": {"lrlensExplorer": true},
    });
    for uri in ["file://server%40ssl/é.grammar", "file://HOST/a b.grammar", "file://localhost/a"] {
        let mut client = Client::start_with(offers.clone(), Value::Null);
        client.open(uri, SUMS);
        let published = client.wait(|message| message["params"].get("diagnostics").is_some());
        assert_eq!(published["params"]["uri"], uri);
        assert_eq!(codes(published["params"]["diagnostics"].as_array().unwrap()), ["shift-reduce"]);
        let mut place = at(uri, SUMS, 5);
        assert_eq!(client.request("textDocument/definition", place.clone())[0]["uri"], uri);
        let hover = client.request("textDocument/hover", at(uri, SUMS, 7)).to_string();
        assert!(hover.contains("lrlens.showState?%5B%22file%3A%2F%2F"), "{hover}");
        place["newName"] = json!("Sum");
        assert!(client.request("textDocument/rename", place)["changes"][uri].is_array());
    }
}

#[test]
fn the_content_of_a_y_file_outweighs_the_editors_guess() {
    let mut client =
        Client::start_with(json!({"experimental": {"lrlensStatus": true}}), Value::Null);
    for language in ["happy", "lemon"] {
        let (uri, text) = (format!("file:///{language}.y"), "%token A\n%%\ns: A ;");
        let item = json!({"uri": uri, "languageId": language, "version": 1, "text": text});
        client.notify("textDocument/didOpen", json!({"textDocument": item}));
        let status =
            client.wait(|own| own["method"] == "lrlens/status" && own["params"]["uri"] == uri);
        assert_eq!(status["params"]["dialect"], "yacc");
    }
}
