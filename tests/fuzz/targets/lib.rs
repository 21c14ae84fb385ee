//! What the fuzz targets share.

use std::sync::Arc;

use lrlens_ide::{Analysis, Control, DialectHint, Limits, Settings, Source};

/// Reads the text, analyses it within small limits, and asks what an editor would.
pub fn read(text: &str, dialect: &str) {
    let dialect = lrlens_ide::dialect_by_key(dialect).unwrap();
    let source = Arc::new(Source::new(text.to_string(), DialectHint::Forced(dialect)));
    let mut end = 0;
    for token in source.tree.tokens() {
        let gap = &text[end..token.span.start()];
        assert!(
            !gap.contains(
                |next: char| next.is_ascii_graphic() && !(next == '>' && dialect.key() == "happy")
            ),
            "the tree loses {gap:?}"
        );
        end = token.span.end();
    }
    let settings =
        Settings { limits: Limits { states: 2000, bytes: 32 << 20 }, ..Settings::default() };
    let analysis = Analysis::new(source.clone(), settings, None, &Control::default()).unwrap();
    for problem in lrlens_ide::diagnostics(&analysis).iter().take(20) {
        assert!(text.get(problem.span.range()).is_some());
        problem.fixes.iter().for_each(|fix| drop(lrlens_ide::apply_edits(text, &fix.edits)));
    }
    for (offset, _) in text.char_indices().step_by(text.len() / 4 + 1) {
        drop(lrlens_ide::hover(&source, Some(&analysis), offset));
        drop((lrlens_ide::completions(&source, offset), lrlens_ide::references(&source, offset)));
    }
}
