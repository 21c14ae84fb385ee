//! Formatting, with the client's options.

use std::num::NonZeroUsize;

use lrlens_ide::{Edit, Span};
use tower_lsp::lsp_types::{FormattingOptions, Range, TextEdit};

use super::editing::text_edits;
use crate::lsp::protocol::View;

/// A range is formatted by whole lines.
pub fn edits(
    view: &View,
    range: Option<Range>,
    options: &FormattingOptions,
) -> Option<Vec<TextEdit>> {
    let tab_size = NonZeroUsize::new(options.tab_size as usize).filter(|_| !options.insert_spaces);
    let mut edits = lrlens_ide::format_with_tabs(&view.source, tab_size).ok()?;
    let Some(Range { start, end }) = range else {
        end_file(view.source.text(), options, &mut edits);
        return Some(text_edits(view, edits));
    };
    let last = end.line - u32::from(end.character == 0 && end.line > start.line);
    let mut edits = text_edits(view, edits);
    edits.retain(|edit| start.line <= edit.range.start.line && edit.range.end.line <= last);
    Some(edits)
}

/// Leaves exactly one line break at the end, if there are fewer or more than the client wants.
fn end_file(text: &str, options: &FormattingOptions, edits: &mut Vec<Edit>) {
    let content = text.trim_end_matches([' ', '\t', '\r', '\n']);
    let tail = &text[content.len()..];
    let option = match tail.contains(['\r', '\n']) {
        true => options.trim_final_newlines,
        false => options.insert_final_newline,
    };
    let line_break = first_line_break(tail).or(first_line_break(text)).unwrap_or("\n");
    if option == Some(true) && !content.is_empty() && tail != line_break {
        edits.retain(|edit| edit.span.start() < content.len());
        edits.push(Edit::replace(Span::new(content.len(), text.len()), line_break));
    }
}

fn first_line_break(text: &str) -> Option<&'static str> {
    let rest = &text[text.find(['\r', '\n'])?..];
    ["\r\n", "\r", "\n"].into_iter().find(|own| rest.starts_with(own))
}
