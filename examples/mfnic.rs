//! The mfnic calculator: `cargo run --example mfnic`.

fn main() -> std::process::ExitCode {
    calcscript::cli::repl(calcscript::Language::Mfnic)
}
