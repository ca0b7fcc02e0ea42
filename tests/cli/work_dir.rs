//! A folder to work in, and the program to run there.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;

/// Two activities that want the one crane, and a third after them. The optimum is 9.
pub const SMALL: &str = "\
id,name,duration,predecessors,crane
capacity,,,,1
a,Lift beams,3,,1
b,Lift panels,4,,1
c,Bolt,2,a b,0
";

/// A task table with `count` activities on four resources. With a capacity of 20 they are so
/// scarce that no bound proves an optimum, and a search goes on until it is stopped.
pub fn generated(count: u32, capacity: u32) -> String {
    let mut state = 1_u32;
    let mut below = |bound: u32| {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (state >> 16) % bound
    };
    let capacities = format!(",{capacity}").repeat(4);
    let mut table = format!("id,duration,predecessors,w,x,y,z\ncapacity,,{capacities}\n");
    for id in 1..=count {
        let predecessor = (id > 8).then(|| (1 + below(id - 1)).to_string());
        let demands: String = (0..4).map(|_| format!(",{}", below(11))).collect();
        let (duration, predecessor) = (1 + below(10), predecessor.unwrap_or_default());
        table += &format!("{id},{duration},{predecessor}{demands}\n");
    }
    table
}

/// Activities of one tick, each after the one before.
pub fn chain(count: u32) -> String {
    let rows = (2..=count).map(|id| format!("{id},1,{},1\n", id - 1));
    "id,duration,predecessors,crew\ncapacity,,,1\n1,1,,1\n".to_owned() + &String::from_iter(rows)
}

/// It starts with `small.csv` and `hard.csv`.
pub struct WorkDir(TempDir);

impl WorkDir {
    pub fn new() -> Self {
        let dir = Self(TempDir::new().unwrap());
        dir.write("small.csv", SMALL);
        dir.write("hard.csv", generated(60, 20));
        dir
    }

    /// It also has the files of `fixtures/model`.
    pub fn with_model_cases() -> Self {
        let dir = Self::new();
        let cases = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/fixtures/model");
        for case in fs::read_dir(cases).unwrap().map(Result::unwrap) {
            fs::copy(case.path(), dir.0.path().join(case.file_name())).unwrap();
        }
        dir
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, text: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// `line` is split at spaces.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_picoplan"));
        command.current_dir(&self.0).args(line.split_whitespace());
        command.env_remove("COLUMNS").env_remove("CLICOLOR_FORCE");
        command
    }

    /// Runs `line`, which must end with this exit code.
    #[track_caller]
    pub fn ends(&self, code: i32, line: &str) -> Printed {
        Printed::new(code, self.command(line).output().unwrap())
    }

    #[track_caller]
    pub fn run(&self, line: &str) -> Printed {
        self.ends(0, line)
    }

    #[track_caller]
    pub fn json(&self, line: &str) -> Value {
        self.run(&format!("{line} --format json")).json()
    }

    /// Runs `line`, which must print no result and give `cause` as bad usage or input.
    #[track_caller]
    pub fn refuses(&self, line: &str, cause: &str) {
        let Printed { out, err } = self.ends(2, line);
        assert!(out.is_empty() && err.contains(cause), "{line}\n{out}{err}");
    }
}

#[derive(Debug, PartialEq)]
pub struct Printed {
    pub out: String,
    pub err: String,
}

impl Printed {
    #[track_caller]
    pub fn new(code: i32, output: Output) -> Self {
        let [out, err] = [output.stdout, output.stderr].map(|b| String::from_utf8(b).unwrap());
        assert_eq!(output.status.code(), Some(code), "{out}{err}");
        Self { out, err }
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap()
    }
}
