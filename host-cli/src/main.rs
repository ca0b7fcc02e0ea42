use std::process::ExitCode;

fn main() -> ExitCode {
    picoplan::run()
}
