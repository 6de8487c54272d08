#[derive(clap::Args)]
pub struct Batch {}
impl Batch {
    pub fn run(self, _: &super::flags::Context) -> ! {
        todo!()
    }
}
