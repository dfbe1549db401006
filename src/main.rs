//! The `calcscript` command.

fn main() -> std::process::ExitCode {
    calcscript::cli::main()
}
