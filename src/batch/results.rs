//! `results.tsv`: a header, and a row for each problem.

use crate::error::{Error, Result};
use crate::problem::text::excerpt;

pub const HEADER: &str =
    "problem\tstatus\texpected\trating\tseconds\tpeak_mb\tstrategy\tcompacted_size\ttree_size\theight\n";
const PROVED: [&str; 3] = ["Theorem", "Unsatisfiable", "ContradictoryAxioms"];
const DISPROVED: [&str; 2] = ["Satisfiable", "CounterSatisfiable"];
/// The statuses of SZS and of `batch` that say that there is no answer.
const UNSOLVED: &str = "GaveUp Timeout CPUTimeout WCTimeout MemoryOut ResourceOut User Forced Stopped Incomplete \
    Inappropriate Unknown Open NoSuccess NotTried NotTriedYet InProgress Error OSError InputError UsageError \
    SyntaxError SemanticError TypeError NoStatus Crash";

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Row {
    pub problem: String,
    pub status: String,
    pub expected: String,
    pub rating: Option<f64>,
    pub seconds: f64,
    pub peak_mb: Option<f64>,
    pub strategy: String,
    /// Compacted size, tree size and height.
    pub sizes: [Option<u64>; 3],
}

/// Whether a status says proved or disproved.
fn verdict(status: &str) -> Option<bool> {
    (PROVED.contains(&status) || DISPROVED.contains(&status)).then(|| PROVED.contains(&status))
}

impl Row {
    pub fn is_solved(&self) -> bool {
        verdict(&self.status).is_some() && self.contradiction().is_none()
    }

    pub fn has_known_status(&self) -> bool {
        verdict(&self.status).is_some() || UNSOLVED.split(' ').any(|known| known == self.status)
    }

    pub fn contradiction(&self) -> Option<String> {
        let (said, expected) = (verdict(&self.status)?, verdict(&self.expected)?);
        (said != expected).then(|| {
            format!("WRONG: {} got {}, but its header says {}", escape(&self.problem), self.status, self.expected)
        })
    }

    /// Notes the first status of a prover's output, and what Ponens remarks on its answer.
    pub fn take_from_output(&mut self, line: &str) {
        let after = |marker: &str| line.split_once(marker).map(|(_, rest)| rest);
        if let Some(rest) = after("SZS status ")
            .filter(|_| self.status.is_empty() && !line.starts_with("cnf(") && !line.starts_with("fof("))
        {
            self.status = rest.trim_start().chars().take_while(char::is_ascii_alphabetic).collect();
        } else if let Some(rest) = line.strip_prefix("% strategy ") {
            self.strategy = rest.split(", ").next().unwrap_or_default().into();
            let number = |marker| after(marker)?.trim_start_matches("at least ").split([' ', ',']).next()?.parse().ok();
            self.sizes = ["compacted size ", "tree size ", "height "].map(number);
        }
    }

    pub fn cells(&self) -> Vec<String> {
        let decimal =
            |value: Option<f64>, places: usize| value.map_or(String::new(), |value| format!("{value:.places$}"));
        let texts = [self.problem.clone(), self.status.clone(), self.expected.clone()];
        let figures =
            [decimal(self.rating, 2), decimal(Some(self.seconds), 3), decimal(self.peak_mb, 1), self.strategy.clone()];
        texts
            .into_iter()
            .chain(figures)
            .chain(self.sizes.map(|size| size.map_or(String::new(), |size| size.to_string())))
            .collect()
    }

    pub fn line(&self) -> String {
        self.cells().iter().map(|cell| escape(cell)).collect::<Vec<_>>().join("\t") + "\n"
    }
}

/// Keeps a cell on its line, and keeps a spreadsheet from taking it for a formula or a quotation.
pub fn escape(text: &str) -> String {
    let escaped = |c: char| match c {
        '\\' => "\\\\".into(),
        _ if c.is_control() || matches!(c, '\u{a0}' | '\u{feff}') => format!("\\u{:04x}", c as u32),
        _ => c.to_string(),
    };
    let guard = if text.starts_with(['=', '+', '-', '@', '"']) { "\\" } else { "" };
    [guard.into()].into_iter().chain(text.chars().map(escaped)).collect()
}

fn unescape(cell: &str) -> String {
    let quoted =
        cell.strip_prefix('"').and_then(|cell| cell.strip_suffix('"')).map(|inner| inner.replace("\"\"", "\""));
    let (mut out, mut chars) = (String::new(), quoted.as_deref().unwrap_or(cell).chars());
    while let Some(c) = chars.next() {
        out.extend(match (c == '\\').then(|| chars.next()) {
            Some(Some('u')) => {
                u32::from_str_radix(&chars.by_ref().take(4).collect::<String>(), 16).ok().and_then(char::from_u32)
            }
            Some(escaped) => escaped,
            None => Some(c),
        });
    }
    out
}

/// Reads columns by their names. Only `problem`, `status` and `seconds` must be there.
pub fn parse(text: &str, origin: &str) -> Result<Vec<Row>> {
    let mut lines = (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty());
    let header: Vec<String> = lines
        .next()
        .map_or(Vec::new(), |(_, line)| line.split('\t').map(|name| unescape(name).trim().to_lowercase()).collect());
    if let Some(missing) =
        ["problem", "status", "seconds"].iter().find(|&name| !header.iter().any(|column| column == name))
    {
        return Err(Error::input(format!("{origin}:1: expected tab-separated results with a column `{missing}`")));
    }
    let mut seen = rustc_hash::FxHashSet::default();
    let row = |(number, line): (usize, &str)| {
        let row = parse_row(&header, line).and_then(|row| match seen.insert(row.problem.clone()) {
            true => Ok(row),
            false => Err(Error::input(format!("a second row for {}", excerpt(&row.problem)))),
        });
        row.map_err(|error| error.at(format!("{origin}:{number}")))
    };
    lines.map(row).collect()
}

fn parse_row(header: &[String], line: &str) -> Result<Row> {
    fn number<T: std::str::FromStr>(name: &str, cell: &str) -> Result<Option<T>> {
        let value =
            cell.trim().parse().ok().filter(|_| cell.trim().starts_with(|c: char| c.is_ascii_digit() || c == '.'));
        if cell.trim().is_empty() || value.is_some() {
            Ok(value)
        } else {
            Err(Error::input(format!("`{name}` is `{}`, not a number like 1.5", excerpt(cell))))
        }
    }
    let cells: Vec<String> = line.split('\t').map(unescape).collect();
    let cell = |name: &str| {
        header.iter().zip(&cells).find(|(column, _)| *column == name).map_or("", |(_, cell)| cell.as_str())
    };
    // A spreadsheet or a data frame writes the whole numbers of a column with gaps as `5.0`.
    let size = |name| {
        let text = cell(name).trim();
        let whole = text
            .split_once('.')
            .filter(|(whole, fraction)| !whole.is_empty() && fraction.bytes().all(|digit| digit == b'0'));
        number(name, whole.map_or(text, |(whole, _)| whole))
            .map_err(|_| Error::input(format!("`{name}` is `{}`, not a whole number", excerpt(text))))
    };
    Ok(Row {
        problem: cell("problem").into(),
        status: cell("status").trim().into(),
        expected: cell("expected").trim().into(),
        rating: number("rating", cell("rating"))?,
        seconds: number("seconds", cell("seconds"))?
            .filter(|&seconds: &f64| seconds < 1e12)
            .ok_or_else(|| Error::input("`seconds` is missing"))?,
        peak_mb: number("peak_mb", cell("peak_mb"))?,
        strategy: cell("strategy").into(),
        sizes: [size("compacted_size")?, size("tree_size")?, size("height")?],
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_size_may_have_a_fraction_of_zero() {
        let size = |cell: &str| parse(&format!("problem\tstatus\tseconds\theight\np\tTheorem\t1\t{cell}"), "f");
        for cell in ["5", "5.0", " 5.00", "5."] {
            assert_eq!(size(cell).unwrap()[0].sizes[2], Some(5));
        }
        assert_eq!(size("5.5").unwrap_err().to_string(), "f:2: `height` is `5.5`, not a whole number");
    }

    #[test]
    fn any_name_survives_the_table() {
        for name in ["a\tb\nc", "=SUM(A1)", "\"quoted\"", "back\\u0041slash", "ü\u{a0}"] {
            let row = Row { problem: name.into(), status: "Theorem".into(), seconds: 0.5, ..Row::default() };
            assert!(!row.line().starts_with(['=', '"']));
            assert_eq!(parse(&(HEADER.to_string() + &row.line()), "f").unwrap(), [row]);
        }
    }
}
