//! The `ponens` command.

#[global_allocator]
static ALLOCATOR: ponens::cli::Allocator = ponens::cli::Allocator;

fn main() {
    ponens::cli::main()
}
