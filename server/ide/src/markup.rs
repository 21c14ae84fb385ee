//! Rich text that keeps the user's text as text, whether it is written as Markdown or plainly.

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Inline {
    Text(String),
    Strong(&'static str),
    Code(String),
    State(usize),
}

#[derive(Clone, Debug, PartialEq)]
enum Block {
    Paragraph(Vec<Inline>),
    Bullet(Vec<Inline>),
    Listing(String),
    Divider,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Markup(Vec<Block>);

pub(crate) fn text(text: impl Into<String>) -> Inline {
    Inline::Text(text.into())
}

pub(crate) fn code(code: impl Into<String>) -> Inline {
    Inline::Code(code.into())
}

impl Markup {
    pub(crate) fn paragraph(&mut self, parts: impl IntoIterator<Item = Inline>) {
        self.0.push(Block::Paragraph(parts.into_iter().collect()));
    }

    pub(crate) fn bullet(&mut self, parts: impl IntoIterator<Item = Inline>) {
        self.0.push(Block::Bullet(parts.into_iter().collect()));
    }

    pub(crate) fn listing(&mut self, lines: impl Into<String>) {
        self.0.push(Block::Listing(lines.into()));
    }

    pub(crate) fn divider(&mut self) {
        if !self.is_empty() {
            self.0.push(Block::Divider);
        }
    }

    pub(crate) fn has_paragraph(&self, parts: &[Inline]) -> bool {
        self.0.iter().any(|block| matches!(block, Block::Paragraph(own) if own == parts))
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// `link` gives the address, if there is one, at which a state can be seen.
    pub fn markdown(&self, link: &dyn Fn(usize) -> Option<String>) -> String {
        let listing = |lines: &str| {
            let fence = "`".repeat(longest_backticks(lines).max(2) + 1);
            format!("{fence}text\n{lines}\n{fence}")
        };
        self.write(&listing, &|part| match part {
            Inline::Text(text) => escape_markdown(text),
            Inline::Strong(text) => format!("**{text}**"),
            Inline::Code(code) => code_span(code),
            Inline::State(state) => {
                link(*state).map_or(state.to_string(), |address| format!("[{state}]({address})"))
            }
        })
    }

    pub fn plain(&self) -> String {
        self.write(&str::to_string, &|part| match part {
            Inline::Text(text) | Inline::Code(text) => text.clone(),
            Inline::Strong(text) => text.to_string(),
            Inline::State(state) => state.to_string(),
        })
    }

    fn write(&self, listing: &dyn Fn(&str) -> String, inline: &dyn Fn(&Inline) -> String) -> String {
        let mut written = String::new();
        for (index, block) in self.0.iter().enumerate() {
            if index > 0 {
                let is_in_list = matches!((&self.0[index - 1], block), (Block::Bullet(_), Block::Bullet(_)));
                written += if is_in_list { "\n" } else { "\n\n" };
            }
            match block {
                Block::Paragraph(parts) => written.extend(parts.iter().map(inline)),
                Block::Bullet(parts) => {
                    written.extend(["- ".to_string()].into_iter().chain(parts.iter().map(inline)))
                }
                Block::Listing(lines) => written += &listing(lines),
                Block::Divider => written += "---",
            }
        }
        written
    }
}

fn longest_backticks(text: &str) -> usize {
    text.split(|next| next != '`').map(str::len).max().unwrap_or(0)
}

fn code_span(code: &str) -> String {
    let code = code.replace(['\n', '\r'], " ");
    let fence = "`".repeat(longest_backticks(&code) + 1);
    let padding = if code.contains('`') || code.is_empty() || code.starts_with(' ') { " " } else { "" };
    format!("{fence}{padding}{code}{padding}{fence}")
}

pub(crate) fn escape_markdown(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    let mut is_at_start = true;
    for (at, next) in text.char_indices() {
        let starts_block =
            is_at_start && (matches!(next, '-' | '+' | '=') || (at > 0 && matches!(next, '.' | ')')));
        let starts_link = next == ':' && text[at..].starts_with("://");
        if starts_block || starts_link || "\\`*_[]<>#|~&$".contains(next) {
            escaped.push('\\');
        }
        is_at_start &= next.is_ascii_digit();
        escaped.push(if matches!(next, '\n' | '\r') { ' ' } else { next });
    }
    escaped
}
