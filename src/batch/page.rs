//! One self-contained HTML page that compares runs.

use super::comparison::Table;
use super::{Comparison, plot};
use crate::error::Result;
use crate::format::escape_markup;

const TEMPLATE: &str = include_str!("page.html");

pub fn write(comparison: &Comparison) -> Result<String> {
    let mut body: String = comparison
        .contradictions()
        .iter()
        .map(|alarm| format!("<p class=\"alarm\">{}</p>\n", escape_markup(alarm)))
        .collect();
    body += &table(&comparison.totals());
    body += &format!("<h2>Time to solve</h2>\n{}", plot::cactus(comparison)?);
    body += &format!("<h2>Solved by rating</h2>\n{}", table(&comparison.by_rating()));
    if comparison.runs.len() > 1 {
        body += "<h2>Solved by one run only</h2>\n";
        for run in &comparison.runs {
            let problems = comparison.only_by(run);
            let list = if problems.is_empty() { "none".into() } else { escape_markup(&problems.join(", ")) };
            body += &format!("<p><b>{}</b> ({}): {list}</p>\n", escape_markup(&run.name), problems.len());
        }
    }
    if let Some(wins) = Some(comparison.wins()).filter(|wins| wins.len() > 1) {
        body += &format!("<h2>Wins per strategy</h2>\n{}", table(&wins));
    }
    body += &format!(
        "<h2>Problems</h2>\n<p>Click a heading to sort by it. Proof size is compacted size.</p>\n{}",
        table(&comparison.details())
    );
    Ok(TEMPLATE.replacen("<!-- body -->", &body, 1))
}

fn table(rows: &Table) -> String {
    let cells = |row: &[String], open: &str, close: &str| -> String {
        row.iter().map(|cell| format!("{open}{}{close}", escape_markup(cell))).collect()
    };
    let body: String = rows[1..].iter().map(|row| format!("<tr>{}</tr>\n", cells(row, "<td>", "</td>"))).collect();
    format!(
        "<table>\n<thead><tr>{}</tr></thead>\n<tbody>\n{body}</tbody>\n</table>\n",
        cells(&rows[0], "<th><button>", "</button></th>")
    )
}
