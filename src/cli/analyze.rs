#[derive(clap::Args)]
pub struct Analyze {}
impl Analyze {
    pub fn run(self, _: &super::flags::Context) -> ! {
        todo!()
    }
}
