#[derive(clap::Args)]
pub struct Enumerate {}
impl Enumerate {
    pub fn run(self, _: &super::flags::Context) -> ! {
        todo!()
    }
}
