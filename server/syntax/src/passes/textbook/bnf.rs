//! Writes out EBNF's operators and a dialect's templates.
//!
//! Where the reader has kept the operators, each becomes a new rule, as in a textbook. A
//! repetition recurs to the right, which suits a top-down parser. Everything else is written out
//! as the generator would expand it.

use lrlens_grammar::Symbol;
use rustc_hash::FxHashMap;

use super::plain::{Outcome, Plain, TooLarge, element};
use crate::{Atom, Element, Expression, Form, NameClass, NameId, NamedProduction, Origin};

pub fn to_bnf(plain: &mut Plain) -> Outcome {
    let reading = &plain.rules.source.reading;
    let has_tiers = reading.names.iter().any(|own| own.template.is_some() && own.symbol.is_some());
    let is_name = |part: &Expression| match part.form {
        Form::Symbol(Atom::Mark { .. }) => true,
        Form::Symbol(_) => reading
            .name_at(part.span)
            .is_some_and(|own| reading.name(own).class == NameClass::Symbol),
        _ => !matches!(part.form, Form::Call(_)),
    };
    let has_operators =
        |own: &&NamedProduction| own.names().any(|name| plain.opaque.contains_key(&name));
    let expression = |own: &NamedProduction| {
        reading.alternatives[own.origin.alternative? as usize].expression.as_deref()
    };
    let users: Vec<NameId> = plain.all().filter(has_operators).map(|own| own.lhs).collect();
    if has_tiers
        || !plain
            .all()
            .filter(has_operators)
            .all(|own| expression(own).is_some_and(|own| own.descendants().all(is_name)))
    {
        as_expanded(plain)?;
        return Ok(
            "Wrote out the operators and the rules with parameters, as the generator expands them."
                .to_string(),
        );
    }
    let mut helpers = FxHashMap::default();
    for name in plain.order.clone().into_iter().filter(|own| users.contains(own)) {
        let mut productions = Vec::new();
        for own in plain.bodies[&name].clone() {
            match expression(&own)
                .filter(|_| own.names().any(|name| plain.opaque.contains_key(&name)))
            {
                Some(whole) => {
                    for row in rows(plain, &mut helpers, name, whole)? {
                        productions.push(plain.make(name, &[&row], own.origin)?);
                    }
                }
                None => productions.push(own),
            }
        }
        plain.set(name, productions);
    }
    plain.remove_emptied();
    Ok(format!(
        "Gave each option, repetition and choice within {} a rule of its own.",
        plain.listed(users)
    ))
}

/// By whether it repeats, and by its rows. Equal operators share a rule.
type Helpers = FxHashMap<(bool, Vec<Vec<Element>>), NameId>;

/// The alternatives that an expression stands for.
fn rows(
    plain: &mut Plain,
    helpers: &mut Helpers,
    user: NameId,
    expression: &Expression,
) -> Result<Vec<Vec<Element>>, TooLarge> {
    let mut parts = Vec::new();
    for part in &expression.parts {
        parts.push(rows(plain, helpers, user, part)?);
    }
    let mut as_row =
        |plain: &mut Plain, repeats: bool, rows: Vec<Vec<Element>>| match (repeats, &rows[..]) {
            (false, [only]) => Ok(only.clone()),
            _ => helper(plain, helpers, user, (repeats, rows)).map(|own| vec![element(own)]),
        };
    Ok(match expression.form {
        Form::Symbol(Atom::Mark { .. }) => vec![Vec::new()],
        Form::Symbol(_) | Form::Call(_) => {
            vec![Vec::from_iter(plain.rules.source.reading.name_at(expression.span).map(element))]
        }
        Form::Choice => parts.concat(),
        Form::Option => [parts.concat(), vec![Vec::new()]].concat(),
        Form::Sequence if parts.len() == 1 => parts.concat(),
        Form::Sequence => vec![
            parts
                .into_iter()
                .map(|own| as_row(plain, false, own))
                .collect::<Result<Vec<_>, _>>()?
                .concat(),
        ],
        Form::Repetition { may_be_empty: true } => vec![as_row(plain, true, parts.concat())?],
        Form::Repetition { may_be_empty: false } => {
            let once = as_row(plain, false, parts.concat())?;
            vec![[once.clone(), as_row(plain, true, vec![once])?].concat()]
        }
    })
}

fn helper(
    plain: &mut Plain,
    helpers: &mut Helpers,
    user: NameId,
    key: (bool, Vec<Vec<Element>>),
) -> Result<NameId, TooLarge> {
    if let Some(&known) = helpers.get(&key) {
        return Ok(known);
    }
    let (name, origin, (repeats, rows)) = (plain.primed(user), plain.below(user), &key);
    let again = Vec::from_iter(repeats.then(|| element(name)));
    let mut productions = rows
        .iter()
        .map(|row| plain.make(name, &[row, &again], origin))
        .collect::<Result<Vec<_>, _>>()?;
    if *repeats {
        productions.push(plain.make(name, &[], origin)?);
    }
    plain.set(name, productions);
    helpers.insert(key, name);
    Ok(name)
}

/// Takes the productions from the grammar that the reader has made.
fn as_expanded(plain: &mut Plain) -> Result<(), TooLarge> {
    let reading = &plain.rules.source.reading;
    let (Some(grammar), Some(first)) = (&reading.grammar, plain.all().next().map(|own| own.origin))
    else {
        return Ok(());
    };
    let written = std::mem::take(&mut plain.bodies);
    plain.order.clear();
    let mut names = FxHashMap::<Symbol, NameId>::default();
    let mut name_of = |plain: &mut Plain, symbol: Symbol| {
        let (id, name) = (reading.name_of(symbol), reading.name(reading.name_of(symbol)));
        if grammar.productions_of(symbol).is_empty() || written.contains_key(&id) {
            return id;
        }
        *names.entry(symbol).or_insert_with(|| {
            let words = name
                .shown
                .split(|next: char| !next.is_ascii_alphanumeric())
                .filter(|own| !own.is_empty());
            let stem = words.take(3).collect::<Vec<_>>().join("_")
                + if name.shown.ends_with(['+', '*']) { "_list" } else { "" };
            let stem =
                if stem.starts_with(char::is_alphabetic) { stem } else { "list".to_string() };
            plain.named(&stem).unwrap_or_else(|| plain.numbered(&stem))
        })
    };
    let is_added = |symbol: Symbol| {
        symbol == grammar.start() && reading.name(reading.name_of(symbol)).is_generated
    };
    for production in grammar.productions().filter(|&own| !is_added(grammar.lhs(own))) {
        let lhs = name_of(plain, grammar.lhs(production));
        let rhs: Vec<Element> =
            grammar.rhs(production).iter().map(|&own| element(name_of(plain, own))).collect();
        let (own, index) = (
            written.get(&lhs).map_or(&[][..], Vec::as_slice),
            reading.origin(production).alternative,
        );
        let same_place = own.iter().find(|own| own.origin.alternative == index);
        let origin = same_place
            .or(own.last())
            .map_or(Origin { alternative: index.or(first.alternative), ..first }, |own| own.origin);
        // In a rule with levels, every alternative loses its attributes.
        let is_whole = grammar
            .productions_of(grammar.lhs(production))
            .iter()
            .all(|&own| reading.origin(own).alternative.is_some());
        match same_place.filter(|own| is_whole && own.names().eq(rhs.iter().map(|&(name, _)| name)))
        {
            Some(unchanged) => plain.add(unchanged.clone()),
            None => {
                let made = plain.make(lhs, &[&rhs], origin)?;
                plain.add(made);
            }
        }
    }
    plain.opaque.clear();
    Ok(())
}
