//! Any text as LaTeX that pdflatex compiles without a package.

use std::fmt::Write;

/// What a whole document has before its body.
pub(super) const PREAMBLE: &str = r"\documentclass{article}
\usepackage[a4paper, margin=15mm]{geometry}
\usepackage{tikz}
\setlength{\parindent}{0pt}
\setlength{\tabcolsep}{4pt}
\raggedright
\hyphenpenalty=10000
\begin{document}";

/// Each word is a character, followed by what sets it in math mode.
const MATH: &str = r"
    α\alpha β\beta γ\gamma δ\delta ε\varepsilon ϵ\epsilon ɛ\varepsilon ζ\zeta η\eta θ\theta
    ϑ\vartheta ι\iota κ\kappa λ\lambda μ\mu µ\mu ν\nu ξ\xi οo π\pi ρ\rho ς\varsigma σ\sigma τ\tau
    υ\upsilon φ\varphi ϕ\phi χ\chi ψ\psi ω\omega
    Α\mathrm{A} Β\mathrm{B} Γ\Gamma Δ\Delta Ε\mathrm{E} Ζ\mathrm{Z} Η\mathrm{H} Θ\Theta Ι\mathrm{I}
    Κ\mathrm{K} Λ\Lambda Μ\mathrm{M} Ν\mathrm{N} Ξ\Xi Ο\mathrm{O} Π\Pi Ρ\mathrm{P} Σ\Sigma
    Τ\mathrm{T} Υ\Upsilon Φ\Phi Χ\mathrm{X} Ψ\Psi Ω\Omega
    ₀_0 ₁_1 ₂_2 ₃_3 ₄_4 ₅_5 ₆_6 ₇_7 ₈_8 ₉_9 ₊_+ ₋_- ₐ_a ₑ_e ᵢ_i ⱼ_j ₖ_k ₗ_l ₘ_m ₙ_n ₒ_o ₚ_p ᵣ_r ₛ_s
    ₜ_t ₓ_x ⁰^0 ¹^1 ²^2 ³^3 ⁴^4 ⁵^5 ⁶^6 ⁷^7 ⁸^8 ⁹^9 ⁺^+ ⁻^- ⁱ^i ⁿ^n ′' ″'' ‴''' °^\circ
    →\rightarrow ←\leftarrow ↔\leftrightarrow ↑\uparrow ↓\downarrow ⇒\Rightarrow ⇐\Leftarrow
    ⇔\Leftrightarrow ↦\mapsto •\bullet ·\cdot ⋅\cdot ∘\circ ×\times ÷\div ±\pm −- ∗\ast ⊕\oplus
    ⊗\otimes ¬\neg ∧\wedge ∨\vee ∀\forall ∃\exists ⊤\top ⊥\bot ⊢\vdash ⊣\dashv ⊨\models ≤\leq ≥\geq
    ≠\neq ≡\equiv ≈\approx ∈\in ∉\notin ∅\emptyset ∪\cup ∩\cap ⊂\subset ⊆\subseteq ⊃\supset
    ⊇\supseteq ∞\infty √\surd ⟨\langle ⟩\rangle ⌊\lfloor ⌋\rfloor ⌈\lceil ⌉\rceil ∣\mid ◇\diamond
";

/// The Latin letters that the default font encoding lacks.
const MISSING_LETTERS: &str = "ÐðÞþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲųſ";

fn math(character: char) -> Option<&'static str> {
    MATH.split_ascii_whitespace().find_map(|word| word.strip_prefix(character))
}

fn is_in_text_font(character: char) -> bool {
    matches!(character, ' '..='~' | 'À'..='ž' | '‘' | '’' | '“' | '”' | '–' | '—' | '§' | '£')
        && !matches!(character, '×' | '÷')
        && !MISSING_LETTERS.contains(character)
}

fn code_point(character: char) -> String {
    format!("[U+{:04X}]", character as u32)
}

/// A character that the default fonts lack is set as its code point, such as `[U+4E2D]`.
pub(super) fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for next in text.chars() {
        match next {
            '&' | '%' | '$' | '#' | '_' | '{' | '}' => escaped.extend(['\\', next]),
            // Braces stop ligatures such as --, and keep \\ from taking [ or * as its argument.
            '[' | ']' | '*' | '-' | '!' | '?' => escaped.extend(['{', next, '}']),
            '\\' => escaped += "\\textbackslash{}",
            '~' => escaped += "\\textasciitilde{}",
            '^' => escaped += "\\textasciicircum{}",
            '<' => escaped += "\\textless{}",
            '>' => escaped += "\\textgreater{}",
            '|' => escaped += "\\textbar{}",
            '"' => escaped += "\\texttt{\\char34}",
            '\'' => escaped += "\\textquotesingle{}",
            '`' => escaped += "\\textasciigrave{}",
            '…' => escaped += "\\dots{}",
            _ if is_in_text_font(next) => escaped.push(next),
            _ => match math(next) {
                Some(math) => write!(escaped, "${math}$"),
                None => write!(escaped, "{{{}}}", code_point(next)),
            }
            .expect("a string can be written to"),
        }
    }
    escaped
}

/// For the typewriter font, which has other signs in the places of some accents and dashes.
pub(crate) fn escape_typewriter(text: &str) -> String {
    let character = |next: char| match !next.is_ascii() && is_in_text_font(next) {
        true => format!("\\textnormal{{{next}}}"),
        false => escape(next.encode_utf8(&mut [0; 4])),
    };
    text.chars().map(character).collect()
}

/// About how many letters wide the text is set.
pub(super) fn width(text: &str) -> usize {
    let width = |next| match next {
        '…' => 3,
        _ if is_in_text_font(next) => 1,
        _ if math(next).is_some() => 2,
        _ => code_point(next).len(),
    };
    text.chars().map(width).sum()
}
