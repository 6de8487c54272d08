#[derive(clap::Args)]
pub struct Report {}
impl Report {
    pub fn run(self) -> ! {
        todo!()
    }
}
