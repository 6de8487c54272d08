//! What people write beside a line: `Ax 1`, `(A2)`, `MP 3, 5`, `3,5 modus ponens`, `hyp`, `Def. & 4`.

use crate::problem::Typed;

const FILLERS: [&str; 13] =
    ["by", "from", "and", "on", "of", "to", "with", "using", "line", "lines", "instance", "schema", "scheme"];
const PREMISE: [&str; 11] =
    ["premise", "premiss", "prem", "pr", "hypothesis", "hyp", "assumption", "assume", "ass", "given", "p"];
const DEFINITION: [&str; 4] = ["definition", "def", "df", "defn"];

/// What a justification claims. Lines are cited by their labels.
#[derive(Debug, PartialEq, Eq)]
pub enum Claim {
    /// An instance of one of these.
    Axiom(Vec<usize>),
    Premise,
    /// One of these rules, applied to some lines.
    Rule(Vec<usize>, Vec<String>),
    Definition(Vec<String>),
}

/// An axiom's name as it stands beside a line. `K` or `4` alone would not look like one.
pub fn cited_name(name: &str) -> String {
    let is_clear = name.starts_with("Ax") || name.strip_prefix('A').is_some_and(is_number);
    if is_clear { name.into() } else { format!("Ax {name}") }
}

fn is_number(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

/// A name in small letters, without its punctuation.
fn key(name: &str) -> String {
    name.to_lowercase().chars().filter(|&c| c.is_alphanumeric() || c == '\'').collect()
}

/// What is left of `axiom1`, `ax1` or `a1`.
fn without_prefix(key: &str) -> Option<&str> {
    let short = || key.strip_prefix('a').filter(|rest| is_number(rest));
    key.strip_prefix("axiom").or_else(|| key.strip_prefix("ax")).or_else(short)
}

pub struct Vocabulary<'a> {
    typed: &'a Typed,
    /// For each rule, all that it may be called.
    rules: Vec<Vec<String>>,
}

impl<'a> Vocabulary<'a> {
    pub fn of(typed: &'a Typed) -> Self {
        let names = |rule| {
            let standard = typed.standard_of(rule).into_iter();
            let others = standard.flat_map(|it| [it.name, it.keyword].into_iter().chain(it.aliases.iter().copied()));
            others.chain([rule.name.as_str()]).map(key).collect()
        };
        Self { typed, rules: typed.rules.iter().map(names).collect() }
    }

    /// Nothing if the text names no axiom or rule of the system.
    pub fn claim(&self, text: &str) -> Option<Claim> {
        let pieces = text.split(|c: char| c.is_whitespace() || ",;:()[]{}/+".contains(c)).map(key);
        let mut words: Vec<String> = pieces.filter(|word| !word.is_empty()).collect();
        let is_name =
            |word: &String| self.rules.iter().flatten().any(|name| name == word) || !self.axioms(word).is_empty();
        words.retain(|word| is_name(word) || !FILLERS.contains(&word.as_str()));
        let (numbers, names): (Vec<String>, Vec<String>) = words.iter().cloned().partition(|word| is_number(word));
        let first = words.first()?;
        if let Some(rule) = self.rule(&names, &numbers).filter(|_| first != "ax" && first != "axiom") {
            return Some(rule);
        }
        let named = self.axioms(first);
        if !named.is_empty() && names.first().is_none_or(|name| !DEFINITION.contains(&name.as_str())) {
            return Some(Claim::Axiom(named));
        }
        let stem = names.first()?.trim_end_matches(|c: char| c.is_ascii_digit());
        if PREMISE.contains(&stem) {
            return Some(Claim::Premise);
        } else if DEFINITION.contains(&stem) {
            return Some(Claim::Definition(numbers));
        }
        let name = match (without_prefix(first)?, words.get(1)) {
            ("", None) => return Some(Claim::Axiom((0..self.typed.axioms.len()).collect())),
            ("", Some(name)) => name,
            (name, _) => name,
        };
        Some(self.numbered_axioms(name)).filter(|axioms| !axioms.is_empty()).map(Claim::Axiom)
    }

    fn rule(&self, names: &[String], numbers: &[String]) -> Option<Claim> {
        let called = |name: &str| -> Vec<usize> {
            (0..self.rules.len()).filter(|&rule| self.rules[rule].iter().any(|known| known == name)).collect()
        };
        let name = names.concat();
        let name = if called(&name).is_empty() { name.replace("rule", "") } else { name };
        let is_axiom_too = !self.axioms(&name).is_empty();
        let could_be_rule = !numbers.is_empty() || !is_axiom_too;
        if could_be_rule && !called(&name).is_empty() {
            return Some(Claim::Rule(called(&name), numbers.to_vec()));
        }
        // As in `MP3,5`.
        let (stem, number) = name.split_at(name.trim_end_matches(|c: char| c.is_ascii_digit()).len());
        let cited = [&[number.to_string()], numbers].concat();
        (!is_axiom_too && !called(stem).is_empty()).then(|| Claim::Rule(called(stem), cited))
    }

    fn axioms(&self, name: &str) -> Vec<usize> {
        (0..self.typed.axioms.len()).filter(|&axiom| key(&self.typed.axioms[axiom].name) == name).collect()
    }

    /// The axioms that `Ax NAME` may mean: by name, or else by position.
    fn numbered_axioms(&self, name: &str) -> Vec<usize> {
        let fits = |&axiom: &usize| {
            let own = key(&self.typed.axioms[axiom].name);
            own == name || without_prefix(&own) == Some(name)
        };
        let named: Vec<usize> = (0..self.typed.axioms.len()).filter(fits).collect();
        let position = name.parse::<usize>().ok().filter(|number| (1..=self.typed.axioms.len()).contains(number));
        if named.is_empty() { Vec::from_iter(position.map(|number| number - 1)) } else { named }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_what_people_write() {
        let typed = Typed::of(Some("S4"), Vec::new()).unwrap();
        let vocabulary = Vocabulary::of(&typed);
        let cited = |labels: &[&str]| labels.iter().map(|label| label.to_string()).collect::<Vec<_>>();
        for (texts, claim) in [
            (&["Ax2", "ax 2", "(A2)", "Axiom 2", "ax-2", "instance of Ax. 2 [p := q]"][..], Claim::Axiom(vec![1])),
            (&["K", "Ax K", "axiom schema K"], Claim::Axiom(vec![3])),
            (&["4", "Ax 4", "Ax4"], Claim::Axiom(vec![5])),
            (&["axiom"], Claim::Axiom((0..6).collect())),
            (
                &["MP 4, 5", "4,5 MP", "MP4,5", "M.P.(4,5)", "by modus ponens from lines 4 and 5", "-- ax-mp 4 5"],
                Claim::Rule(vec![0], cited(&["4", "5"])),
            ),
            (&["Nec 4", "4, RN", "necessitation rule, 4"], Claim::Rule(vec![1], cited(&["4"]))),
            (&["Premise", "hyp.", "[Assumption 2]", "Hyp1"], Claim::Premise),
            (&["Def & <> 4", "4, df", "by definition of ∧ on 4"], Claim::Definition(cited(&["4"]))),
        ] {
            texts.iter().for_each(|text| assert_eq!(vocabulary.claim(text).as_ref(), Some(&claim), "{text}"));
        }
        for text in ["", "DT 1, 2", "Ax 9", "Ax B", "obvious"] {
            assert_eq!(vocabulary.claim(text), None, "{text}");
        }
    }
}
