//! Seeded random grammars and edits.

use std::ops::Range;

use fastrand::Rng;

/// How many seeds a property test tries. `LRLENS_EFFORT` multiplies it.
pub fn seeds(count: u64) -> Range<u64> {
    0..count * std::env::var("LRLENS_EFFORT").map_or(1, |factor| factor.parse().unwrap())
}

/// A Yacc grammar over `'a'…` and `n0…`, whose start symbol derives some input.
pub fn yacc(seed: u64, has_precedence: bool) -> String {
    let mut rng = Rng::with_seed(seed);
    loop {
        let text = any_yacc(&mut rng, has_precedence);
        let grammar = super::source(&text).reading.grammar.clone().unwrap();
        if grammar.usefulness().is_productive(grammar.start()) {
            return text;
        }
    }
}

fn any_yacc(rng: &mut Rng, has_precedence: bool) -> String {
    let mut terminals: Vec<String> =
        ('a'..).take(rng.usize(2..6)).map(|letter| format!("'{letter}'")).collect();
    let nonterminals = rng.usize(1..7);
    let mut text = String::new();
    rng.shuffle(&mut terminals);
    for level in terminals.chunks(rng.usize(1..3)).filter(|_| has_precedence) {
        if let Some(directive) = ["%left", "%right", "%nonassoc", "%precedence"].get(rng.usize(..5))
        {
            text += &format!("{directive} {}\n", level.join(" "));
        }
    }
    text += "%%\n";
    for lhs in 0..nonterminals {
        let alternatives = (0..rng.usize(1..4)).map(|_| {
            let mut symbols: Vec<String> = (0..[0, 1, 1, 2, 2, 3, 3, 4][rng.usize(..8)])
                .map(|_| {
                    if rng.u8(..5) < 3 {
                        rng.choice(&terminals).unwrap().clone()
                    } else {
                        format!("n{}", rng.usize(..nonterminals))
                    }
                })
                .collect();
            if has_precedence && rng.u8(..6) == 0 {
                symbols.push(format!("%prec {}", rng.choice(&terminals).unwrap()));
            }
            symbols.join(" ")
        });
        text += &format!("n{lhs}: {} ;\n", alternatives.collect::<Vec<_>>().join(" | "));
    }
    text
}

const FRAGMENTS: [&str; 66] = [
    "-",
    "\n• ",
    "\n1 ",
    "⟨",
    "{",
    "}",
    "/*",
    "*/",
    "//",
    "\"",
    "'",
    "`",
    "%%",
    "\n%%\n",
    "%{",
    "%}",
    "\n",
    "\r\n",
    "\r",
    ";",
    "|",
    ":",
    "->",
    "→",
    " ",
    " x ",
    "😀",
    "é",
    "\n%ebnf\n",
    "\n%left ",
    "%prec ",
    "(",
    ")",
    "[",
    "]",
    "<",
    ">",
    "*",
    "#",
    ".",
    "\\",
    "$1",
    "\nnew: a b\n",
    "\nNew -> a | New b\n",
    "\u{c}",
    "\u{a0}",
    "“",
    "%token ",
    "@tokens {",
    "@top ",
    "!p ",
    "~a ",
    "$[",
    "=",
    ",",
    "\nNew { \"a\"+ }\n",
    "::=",
    "\n%ifdef X\n",
    "\n%endif\n",
    "{-",
    "-}",
    "\n> ",
    " :: { T } ",
    "=>",
    "r#\"",
    "#[inline]",
];

/// A range to replace, and its replacement.
pub fn edit(rng: &mut Rng, text: &str) -> (Range<usize>, String) {
    let boundary =
        |offset: usize| (offset.min(text.len())..).find(|&at| text.is_char_boundary(at)).unwrap();
    let start = boundary(rng.usize(..=text.len()));
    let end = boundary(start + [0, 0, 0, 1, 2, 9, 40][rng.usize(..7)]);
    let copied = boundary(rng.usize(..=text.len()));
    let inserted = match rng.u8(..5) {
        0 => "",
        1 => &text[copied..boundary(copied + rng.usize(..30))],
        _ => FRAGMENTS[rng.usize(..FRAGMENTS.len())],
    };
    (start..end, inserted.to_string())
}
