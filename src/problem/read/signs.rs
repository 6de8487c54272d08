//! The connectives, and the signs that people type or paste for them.

use crate::term::{Sort, Symbol, Symbols};

pub struct Operator {
    pub letter: char,
    pub arity: usize,
    /// Its name in TPTP output.
    pub name: &'static str,
    /// Its infix spellings, with spaces between them. The first is the one that is printed.
    spellings: &'static str,
}

/// Binary operators stand in order of how tightly they bind, loosest first.
pub const OPERATORS: [Operator; 10] = [
    Operator {
        letter: 'E',
        arity: 2,
        name: "equivalent",
        spellings: r"<-> <=> <--> <==> ↔ ⟷ ⇔ ⟺ ≡ iff \leftrightarrow \Leftrightarrow \longleftrightarrow \Longleftrightarrow \iff \equiv",
    },
    Operator {
        letter: 'C',
        arity: 2,
        name: "implies",
        spellings: r"-> => --> ==> > → ⟶ ⇒ ⟹ ⊃ implies \to \rightarrow \Rightarrow \longrightarrow \Longrightarrow \implies \supset",
    },
    Operator { letter: 'A', arity: 2, name: "or", spellings: r"| || \/ ∨ ⋁ v or \lor \vee" },
    Operator { letter: 'K', arity: 2, name: "and", spellings: r"& && /\ ^ ∧ ⋀ · • and \land \wedge \&" },
    Operator { letter: 'D', arity: 2, name: "nand", spellings: r"↑ ⊼ ∣ -/\ nand \uparrow \barwedge \mid" },
    Operator { letter: 'N', arity: 1, name: "not", spellings: r"~ ¬ ￢ ∼ ˜ ! - − -. \neg \lnot \sim" },
    Operator { letter: 'L', arity: 1, name: "necessarily", spellings: r"[] □ ◻ ☐ \Box \square" },
    Operator { letter: 'M', arity: 1, name: "possibly", spellings: r"<> ◇ ◊ ⋄ ♢ \Diamond \diamond \lozenge" },
    Operator {
        letter: 'O', arity: 0, name: "falsehood", spellings: r"false False FALSE $false ⊥ ⟂ _|_ F. \bot \perp"
    },
    Operator { letter: 'V', arity: 0, name: "verum", spellings: r"true True TRUE $true ⊤ T. \top" },
];

pub const TURNSTILES: [&str; 4] = ["|-", "⊢", "├", r"\vdash"];
pub const BRACKETS: [(&str, &str); 4] = [("(", ")"), ("[", "]"), ("{", "}"), (r"\{", r"\}")];

/// What LaTeX has for spacing and sizing, which means nothing.
const LAYOUT: &str = r"$ \( \) \[ \] \, \; \: \! \quad \qquad \left \right \big \Big \bigl \bigr \Bigl \Bigr";

/// The Greek letters that LaTeX has commands for. Of two commands for a letter, the first is the one that is written.
pub const GREEK: [(&str, char); 28] = [
    (r"\alpha", 'α'),
    (r"\beta", 'β'),
    (r"\gamma", 'γ'),
    (r"\delta", 'δ'),
    (r"\varepsilon", 'ε'),
    (r"\zeta", 'ζ'),
    (r"\eta", 'η'),
    (r"\theta", 'θ'),
    (r"\kappa", 'κ'),
    (r"\lambda", 'λ'),
    (r"\mu", 'μ'),
    (r"\nu", 'ν'),
    (r"\xi", 'ξ'),
    (r"\pi", 'π'),
    (r"\rho", 'ρ'),
    (r"\sigma", 'σ'),
    (r"\tau", 'τ'),
    (r"\varphi", 'φ'),
    (r"\phi", 'ϕ'),
    (r"\chi", 'χ'),
    (r"\psi", 'ψ'),
    (r"\omega", 'ω'),
    (r"\Gamma", 'Γ'),
    (r"\Delta", 'Δ'),
    (r"\Theta", 'Θ'),
    (r"\Sigma", 'Σ'),
    (r"\Phi", 'Φ'),
    (r"\Psi", 'Ψ'),
];

pub fn operator(letter: char) -> Option<&'static Operator> {
    OPERATORS.iter().find(|operator| operator.letter == letter)
}

impl Operator {
    pub fn symbol(&self, symbols: &mut Symbols) -> Symbol {
        symbols.intern(self.name, self.arity, Sort::Function)
    }

    /// The sign that is printed.
    pub fn sign(&self) -> &'static str {
        self.spellings.split(' ').next().unwrap_or_default()
    }

    /// The stroke and verum are declared only where they are used, so that other problems do not mention them.
    pub fn is_common(&self) -> bool {
        !matches!(self.letter, 'D' | 'V')
    }
}

pub fn is_word_character(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// Whether a text starts with a sign, and not with a longer word or LaTeX command.
pub fn starts_with(text: &str, sign: &str) -> bool {
    let Some(rest) = text.strip_prefix(sign) else { return false };
    if !sign.ends_with(|c: char| c.is_ascii_alphabetic()) {
        true
    } else if sign.starts_with('\\') {
        !rest.starts_with(|c: char| c.is_ascii_alphabetic())
    } else {
        !rest.starts_with(is_word_character)
    }
}

/// The longest sign at the start of a text, among those of binary connectives or among the others, with its
/// connective's place in [`OPERATORS`].
pub fn sign_at(text: &str, binary: bool) -> Option<(usize, &'static str)> {
    let fitting = OPERATORS.iter().enumerate().filter(|(_, operator)| (operator.arity == 2) == binary);
    let signs = fitting.flat_map(|(rank, operator)| operator.spellings.split(' ').map(move |sign| (rank, sign)));
    signs.filter(|(_, sign)| starts_with(text, sign)).max_by_key(|(_, sign)| sign.len())
}

pub fn turnstile_at(text: &str) -> Option<&'static str> {
    TURNSTILES.into_iter().find(|sign| starts_with(text, sign))
}

/// A text without the spaces and the LaTeX layout at its start.
pub fn skip_layout(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        if !text.starts_with(['$', '\\']) || starts_with(text, "$false") || starts_with(text, "$true") {
            return text;
        }
        match LAYOUT.split(' ').chain([r"\ "]).find(|sign| starts_with(text, sign)) {
            Some(sign) => text = &text[sign.len()..],
            None => return text,
        }
    }
}
