//! Strategy files.

use crate::error::{Error, Result};
use crate::problem::text;
use crate::search::Strategy;
use serde::Deserialize;
use std::path::Path;

const VERSION: u32 = 1;
const PORTFOLIO: &str = include_str!("../../strategies/portfolio.toml");
const TUNED: &str = include_str!("../../strategies/tuned.toml");
const SEARCHES: &str = include_str!("../../strategies/searches.toml");

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    version: Option<u32>,
    #[serde(default)]
    strategy: Vec<Strategy>,
}

pub fn parse(source: &str, origin: &str) -> Result<Vec<Strategy>> {
    let fail = |message: String| Error::usage(message).at(origin);
    let file: File = toml::from_str(source).map_err(|error| {
        let at = error.span().map_or(0, |span| span.start.min(source.len()));
        let line = source
            .lines()
            .nth(source.as_bytes()[..at].iter().filter(|&&byte| byte == b'\n').count())
            .unwrap_or_default();
        Error::usage(format!(
            "{origin}:{}: in `{}`: {}",
            text::place(source, at),
            text::excerpt(line.trim()),
            error.message()
        ))
    })?;
    if let Some(version) = file.version.filter(|&version| version != VERSION) {
        return Err(fail(format!("`version` is {version}, and this Ponens reads version {VERSION}")));
    }
    if file.strategy.is_empty() {
        return Err(fail("there is no `[[strategy]]`".into()));
    }
    let named = |(number, mut strategy): (usize, Strategy)| {
        strategy.validate().map_err(|message| fail(format!("strategy {number}: {message}")))?;
        strategy.name =
            if strategy.name.is_empty() { format!("strategy-{number}") } else { text::excerpt(&strategy.name) };
        Ok(strategy)
    };
    (1..).zip(file.strategy).map(named).collect()
}

/// The strategies of a file or of the built-in portfolio; all of them, or those with a name.
pub fn choose(file: Option<&Path>, name: Option<&str>) -> Result<Vec<Strategy>> {
    let mut strategies = match file {
        Some(path) => {
            parse(&text::read(path).map_err(|error| Error::usage(error.to_string()))?, &path.display().to_string())?
        }
        None => [parse(PORTFOLIO, "portfolio.toml")?, parse(TUNED, "tuned.toml")?].concat(),
    };
    let Some(name) = name else { return Ok(strategies) };
    let searches = parse(SEARCHES, "searches.toml")?;
    let is_named = |strategy: &Strategy| strategy.name == name;
    if !strategies.iter().any(is_named) || file.is_none() && searches.iter().any(is_named) {
        let mut names: Vec<_> = searches.iter().chain(&strategies).map(|strategy| strategy.name.clone()).collect();
        names.dedup();
        // The tuned ones are many, and numbered.
        names.retain(|name| file.is_some() || !name.ends_with(|c: char| c.is_ascii_digit()));
        if !searches.iter().any(is_named) {
            return Err(Error::usage(format!(
                "there is no strategy `{}`; choose from {}",
                text::excerpt(name),
                names.join(", ")
            )));
        }
        strategies = searches;
    }
    strategies.retain(is_named);
    Ok(strategies)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn errors_name_the_key() {
        for (source, expected) in [
            ("[[strategy]]\nbeem = 3", "unknown field `beem`"),
            ("[[strategy]]\nbeam = \"wide\"", "f.toml:2:8: in `beam = \"wide\"`"),
            ("[[strategy]]\nbeam = 0", "`beam` is 0"),
            ("[[strategy]]\nshare = nan", "`share` is NaN"),
            ("[[strategy]]\nsearch = \"pps\"", "search = \"pps\""),
            ("version = 2\n[[strategy]]", "`version` is 2"),
            ("", "no `[[strategy]]`"),
        ] {
            let message = parse(source, "f.toml").unwrap_err().to_string();
            assert!(message.contains(expected), "{message}");
        }
    }

    #[test]
    fn the_manual_has_every_key() {
        let page = |name| std::fs::read_to_string(format!("{}/docs/{name}.md", env!("CARGO_MANIFEST_DIR"))).unwrap();
        let manual = page("strategies") + &page("superposition");
        for key in Strategy::KEYS {
            assert!(manual.contains(&format!("`{key}`")), "{key}");
        }
    }
}
