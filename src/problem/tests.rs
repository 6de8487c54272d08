//! Readers, and the clausifier against the semantics of its formulas.

use super::notation::{self, Notation, OPERATORS};
use super::*;
use crate::ErrorKind;
use crate::proof::{Model, check};
use crate::term::Sort;
use fastrand::Rng;

fn shown(text: &str, notation: Notation) -> String {
    let mut symbols = Symbols::default();
    let formula = notation::parse(text, &mut symbols).unwrap();
    let letters = OPERATORS.iter().map(|operator| (operator.symbol(&mut symbols), operator.letter)).collect();
    notation::show(&formula, &letters, notation)
}

#[test]
fn infix_and_polish_agree() {
    for (infix, polish) in [
        ("p -> q -> p", "CpCqp"),
        ("(a -> b) -> ~b -> ~a", "CCpqCNqNp"),
        ("p & q | r <-> []p => <>false", "EAKpqrCLpMO"),
        ("¬(rain ∧ ¬rain)", "NKpNp"),
        ("C p1 C p2 p1", "CpCqp"),
    ] {
        assert_eq!(shown(infix, Notation::Polish), polish);
        assert_eq!(shown(&shown(polish, Notation::Infix), Notation::Polish), polish);
    }
}

#[test]
fn a_bad_formula_is_refused_at_its_column() {
    for (text, column) in [("CpCq", 5), ("Cpqr", 4), ("CpXq", 3), ("p -> (q", 8), ("p -> -> q", 6), ("", 1)] {
        let message = notation::parse(text, &mut Symbols::default()).unwrap_err().to_string();
        assert!(message.contains(&format!("column {column}:")), "{message}");
    }
}

#[test]
fn bad_tptp_is_refused_at_its_place() {
    for (text, kind, expected) in [
        ("cnf(a,axiom,p).\ncnf(b,axiom,\n  q(a,,b)).", ErrorKind::Syntax, ":3:7:"),
        ("cnf(a,axiom,p).\ncnf(b,axiom,q)", ErrorKind::Syntax, ":2:15:"),
        ("cnf(a,axiom,p)\ncnf(b,axiom,q).", ErrorKind::Syntax, ":2:1:"),
        ("cnf(a,axiom,p). /* open", ErrorKind::Syntax, ":1:17: this comment"),
        ("cnf('a,axiom,p).", ErrorKind::Syntax, ":1:5: this quote"),
        ("cnf(a,axiom,p & q).", ErrorKind::Syntax, "disjunction"),
        ("cnf(a,axoim,p).", ErrorKind::Input, "axoim"),
        ("fof(a,axiom,p(X)).", ErrorKind::Input, "X is not quantified"),
        ("% nothing", ErrorKind::Input, "no formula"),
        ("tff(a,type,p:$o).", ErrorKind::Inappropriate, ":1:1:"),
        ("fof(a,axiom,$less(1,2)).", ErrorKind::Inappropriate, "$less"),
    ] {
        let error = Problem::from_tptp(text).unwrap_err();
        assert!(error.kind() == kind && error.to_string().contains(expected), "{text}: {error}");
    }
}

#[test]
fn text_is_decoded_however_it_was_saved() {
    let utf16 = |bytes: fn(u16) -> [u8; 2], text: &str| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
    for bytes in [
        b"\xef\xbb\xbfab\r\nc\r".to_vec(),
        utf16(u16::to_le_bytes, "\u{feff}ab\r\nc\n"),
        utf16(u16::to_be_bytes, "\u{feff}ab\nc\n"),
        utf16(u16::to_le_bytes, "ab\nc\n"),
    ] {
        assert_eq!(text::decode(&bytes), "ab\nc\n");
    }
}

#[test]
fn detachment_is_recognised_by_shape() {
    let arrow = |rule: &str| {
        let system = System::new(Problem::from_tptp(&format!("cnf(r,axiom,{rule}).")).unwrap());
        system.calculus.map(|calculus| calculus.arrow.len())
    };
    assert_eq!(arrow("s(B) | ~s(A) | ~s(f(A,B))"), Some(3));
    assert_eq!(arrow("~s(or(not(A),B)) | s(B) | ~s(A)"), Some(4));
    assert_eq!(arrow("~s(f(A,A)) | ~s(A) | s(B)"), None);
    assert_eq!(arrow("~s(f(A,B)) | ~s(B) | s(B)"), None);
}

/// A closed formula over `p`, `q`, `r(_)` and `s(_,_)`, with every connective.
pub fn random_formula(rng: &mut Rng, depth: u32, variables: u32) -> String {
    let term = |rng: &mut Rng| if variables == 0 { "a".into() } else { format!("X{}", rng.u32(..variables)) };
    match rng.u32(if depth == 0 { 0..6 } else { 5..16 }) {
        0 => ["p", "q", "$true", "$false"][rng.usize(..4)].into(),
        1 => ["p", "q"][rng.usize(..2)].into(),
        2..=4 => format!("r({})", term(rng)),
        5 => format!("s({},{})", term(rng), term(rng)),
        6 => format!("~ {}", random_formula(rng, depth - 1, variables)),
        7..=9 => {
            format!("{} [X{variables}] : {}", ["!", "?"][rng.usize(..2)], random_formula(rng, depth - 1, variables + 1))
        }
        _ => {
            let connective = ["&", "|", "=>", "<=", "<=>", "<~>", "~|", "~&"][rng.usize(..8)];
            format!(
                "({} {connective} {})",
                random_formula(rng, depth - 1, variables),
                random_formula(rng, depth - 1, variables)
            )
        }
    }
}

/// All interpretations of a problem's symbols over two elements.
fn interpretations(symbols: &Symbols) -> impl Iterator<Item = Model> {
    let entries: Vec<_> = symbols.iter().map(|symbol| (symbol, 1 << symbols.arity(symbol))).collect();
    Model::tuples(2, entries.iter().map(|&(_, count)| count).sum()).map(move |values| {
        let mut values = values.into_iter();
        Model {
            kripke: None,
            size: 2,
            tables: entries.iter().map(|&(symbol, count)| (symbol, values.by_ref().take(count).collect())).collect(),
        }
    })
}

#[test]
fn clauses_have_a_model_exactly_if_their_formula_has() {
    let (mut rng, mut verdicts) = (Rng::with_seed(4), [0; 2]);
    while verdicts.iter().any(|&count| count < 40) {
        let text = format!("fof(a,axiom,{}).", [(); 3].map(|()| random_formula(&mut rng, 2, 0)).join(" & "));
        let mut problem = Problem::from_tptp(&text).unwrap();
        let expected = interpretations(&problem.symbols).any(|model| check::model(&model, &problem, u64::MAX).unwrap());
        let clauses = problem.clausify(Clausifier { naming: rng.u32(..3) * 4, miniscope: rng.bool() });
        if problem.symbols.iter().map(|symbol| 1 << problem.symbols.arity(symbol)).sum::<u32>() <= 11 {
            let input = || Inference::Input { name: String::new(), role: "axiom".into() };
            let steps = clauses
                .iter()
                .map(|&(clause, _)| Step { inference: input(), ..problem.steps[clause].clone() })
                .collect();
            let clausal = Problem { steps, ..problem };
            assert_eq!(
                interpretations(&clausal.symbols).any(|model| check::model(&model, &clausal, u64::MAX).unwrap()),
                expected,
                "{text}"
            );
            verdicts[usize::from(expected)] += 1;
        }
    }
}

#[test]
fn nested_equivalences_do_not_blow_up() {
    let nested = (0..200).fold("p".to_string(), |inner, number| format!("(p{number} <=> {inner})"));
    let system = System::new(Problem::from_tptp(&format!("fof(a,axiom,{nested}).")).unwrap());
    assert!(system.unsimplified.len() < 200 * 40);
    assert!(system.problem.symbols.iter().all(|symbol| system.problem.symbols.sort(symbol) == Sort::Predicate));
}
