//! The interactive calculator: `cargo run --example repl`. It takes the command's options.

fn main() -> std::process::ExitCode {
    calcscript::cli::repl(calcscript::Language::CalcScript)
}
