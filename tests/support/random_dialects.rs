//! Seeded random grammars that use what is special to LALRPOP, Lemon and Happy.

use fastrand::Rng;

const LENGTHS: [usize; 8] = [0, 1, 1, 2, 2, 3, 3, 4];

fn levels(rng: &mut Rng, tokens: &[&str], end: &str) -> (String, Vec<String>) {
    let (mut tokens, mut text, mut ranked) = (tokens.to_vec(), String::new(), Vec::new());
    rng.shuffle(&mut tokens);
    for level in tokens.chunks(rng.usize(1..3)) {
        if let Some(directive) = ["%left", "%right", "%nonassoc"].get(rng.usize(..4)) {
            text += &format!("{directive} {}{end}\n", level.join(" "));
            ranked.extend(level.iter().map(|own| own.to_string()));
        }
    }
    (text, ranked)
}

/// Each nonterminal's first alternative has only tokens, so that all of them derive some input.
fn symbols(
    rng: &mut Rng,
    is_first: bool,
    mut symbol: impl FnMut(&mut Rng, bool) -> String,
) -> Vec<String> {
    let len = LENGTHS[rng.usize(..8)];
    (0..len)
        .map(|_| {
            let is_token = is_first || rng.bool();
            symbol(rng, is_token)
        })
        .collect()
}

pub fn lemon(seed: u64) -> String {
    let rng = &mut Rng::with_seed(seed);
    let (tokens, count) = (&["A", "B", "C", "D", "E"][..rng.usize(3..6)], rng.usize(1..4));
    let mut text = "%token_class pair A B.\n".to_string() + &levels(rng, tokens, ".").0;
    text += &format!(
        "start ::= {}.\n",
        (0..count).map(|own| format!("n{own}")).collect::<Vec<_>>().join(" C ")
    );
    for (lhs, alternative) in (0..count).flat_map(|lhs| (0..3).map(move |own| (lhs, own))) {
        let row = symbols(rng, alternative == 0, |rng, is_token| match rng.u8(..24) {
            _ if !is_token => format!("n{}", rng.usize(..count)),
            0 => "pair".to_string(),
            1 => "B|C".to_string(),
            2 if alternative > 0 => "error".to_string(),
            _ => rng.choice(tokens).unwrap().to_string(),
        });
        let mark = if rng.u8(..6) == 0 {
            format!(" [{}]", rng.choice(tokens).unwrap())
        } else {
            String::new()
        };
        let rule = format!("n{lhs} ::= {}.{mark}\n", row.join(" "));
        text += &match rng.u8(..6) {
            0 if alternative > 0 => format!("%if X && !Y || Z\n{rule}%endif\n"),
            1 if alternative > 0 => format!("%ifndef X\n%else\n{rule}%endif\n"),
            _ => rule,
        };
    }
    text
}

pub fn happy(seed: u64) -> String {
    let rng = &mut Rng::with_seed(seed);
    let (tokens, count) = (&["a", "b", "'+'", "\"c\"", "d"][..rng.usize(2..6)], rng.usize(1..5));
    let mut text = "%tokentype { T }\n%token\n".to_string();
    text.extend(tokens.iter().enumerate().map(|(index, own)| format!("  {own} {{ T{index} }}\n")));
    for parser in 0..rng.usize(1..3) {
        text += &format!(
            "{} p{parser} n{}\n",
            if rng.u8(..5) == 0 { "%partial" } else { "%name" },
            rng.usize(..count)
        );
    }
    let (lines, ranked) = levels(rng, tokens, "");
    text += &(lines + "%%\n");
    for lhs in 0..count {
        let alternative = |index: usize| {
            let row = symbols(rng, index == 0, |rng, is_token| match (is_token, rng.u8(..12)) {
                (true, 0) if index > 0 => "error".to_string(),
                (true, _) => rng.choice(tokens).unwrap().to_string(),
                (false, 0) => format!("opt(n{})", rng.usize(..count)),
                (false, 1) => format!("list(opt({}), b)", tokens[0]),
                (false, _) => format!("n{}", rng.usize(..count)),
            });
            let mark = match (rng.u8(..10), rng.choice(&ranked)) {
                (0, _) => " %shift".to_string(),
                (1, Some(token)) => format!(" %prec {token}"),
                _ => String::new(),
            };
            format!("{}{mark} {{ () }}", row.join(" "))
        };
        let mut alternatives: Vec<String> = (0..3).map(alternative).collect();
        rng.shuffle(&mut alternatives);
        text += &format!("n{lhs} :: {{ () }}\nn{lhs} : {}\n", alternatives.join("\n   | "));
    }
    text + "opt(x) : { () } | x { () }\nlist(x, s) : x { () } | list(x, s) s x { () }\n"
}

/// Long rows of distinct tokens keep about half of them free of conflicts.
pub fn lalrpop(seed: u64) -> String {
    let rng = &mut Rng::with_seed(seed);
    let count = rng.usize(1..4);
    let token = |rng: &mut Rng| format!("\"{}\"", rng.char('a'..='k'));
    let mut text = "grammar;\n".to_string();
    for lhs in 0..count {
        let alternative = |index: usize| {
            let mut row = symbols(rng, index == 0, |rng, is_token| {
                let plain = if is_token { token(rng) } else { format!("N{}", rng.usize(..count)) };
                match rng.u8(..24) {
                    0 => plain + "?",
                    1 => plain + "*",
                    2 => plain + "+",
                    3 => format!("(<{plain}> {})+", token(rng)),
                    4 => format!("({plain} {})?", token(rng)),
                    5 => format!("List<{plain}>"),
                    6 => format!("Either<{plain}, {}>", token(rng)),
                    7 => format!("@L {plain}"),
                    8 => "Sum".to_string(),
                    9 => "!".to_string(),
                    _ => plain,
                }
            });
            row.extend(rng.bool().then(|| token(rng)));
            format!("    {} => (),\n", row.join(" "))
        };
        let alternatives: String = (0..2).map(alternative).collect();
        text += &format!(
            "{}N{lhs}: () = {{\n{alternatives}}};\n",
            if lhs == 0 || rng.u8(..4) == 0 { "pub " } else { "" }
        );
    }
    let side = rng.choice(["left", "right", "none", "left", "right", "all"]).unwrap();
    text + "List<T>: () = (<T> \",\")* T => ();\n"
        + "#[inline]\nEither<T, S>: () = { T if S ~~ \"[a-f]\" => (), S S if S != \"a\" => (), \"z\" => () };\n"
        + &format!(
            "Sum: () = {{\n#[precedence(level=\"0\")] \"n\" => (),\n#[precedence(level=\"1\")] #[assoc(side=\"{side}\")] Sum \"+\" Sum => (),\n}};\n"
        )
}
