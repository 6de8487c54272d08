use crate::proof::Proof;
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Measure {
    Compacted,
    Tree,
}
pub struct Best {
    pub proof: Proof,
}
impl Best {
    pub fn verdict(&self) -> String {
        String::new()
    }
}
pub struct Minimizer;
impl Minimizer {
    pub fn run(
        p: &Proof,
        _: Measure,
        _: usize,
        _: std::time::Instant,
        _: usize,
        _: &(dyn Fn(&Best) + Sync),
    ) -> crate::error::Result<Best> {
        Ok(Best { proof: p.clone() })
    }
}
