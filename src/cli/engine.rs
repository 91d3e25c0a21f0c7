//! The options that every command has for its engine.

use std::collections::BTreeMap;
use std::path::Path;
use std::time::Duration;

use clap::ValueEnum;
use minilog::{Builder, Consulted, Dialect, Engine, ErrorKind, SettingError, Settings, Term};

use super::Result;
use crate::acol;

#[derive(Clone, clap::Args)]
#[command(next_help_heading = "Engine")]
pub struct EngineOptions {
    /// Switch an optimisation, as `minilog settings` lists them; `plain` is the textbook WAM
    #[arg(long = "set", value_name = "NAME=VALUE", value_parser = parse_assignment)]
    assignments: Vec<String>,

    /// Whose flags and operators to start with
    #[arg(long, value_enum, default_value_t = DialectName::Swi)]
    dialect: DialectName,

    /// The memory that programs may use: bytes, or a number with K, M or G
    #[arg(long, value_name = "SIZE", default_value = "1G", value_parser = parse_size)]
    pub memory_limit: usize,

    /// Stop any one goal, load or run after this many inferences
    #[arg(long, value_name = "N")]
    max_inferences: Option<u64>,

    /// Stop any one goal, load or run after this long: seconds, or a number with ms, s, m or h
    #[arg(long, value_name = "TIME", value_parser = parse_time)]
    pub timeout: Option<Duration>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum DialectName {
    Swi,
    Sicstus,
    Iso,
}

impl EngineOptions {
    /// As one more `--set`, which must be valid.
    pub fn set(&mut self, assignment: &str) {
        self.assignments.push(assignment.to_owned());
    }

    pub fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        for assignment in &self.assignments {
            settings.set(assignment).expect("checked when it was given");
        }
        settings
    }

    pub fn dialect(&self) -> Dialect {
        match self.dialect {
            DialectName::Swi => Dialect::Swi,
            DialectName::Sicstus => Dialect::Sicstus,
            DialectName::Iso => Dialect::Iso,
        }
    }

    /// An engine that may use everything, prints its diagnostics and has Acol's Prolog files.
    pub fn builder(&self) -> Builder {
        let mut builder = Engine::builder()
            .dialect(self.dialect())
            .settings(self.settings())
            .max_memory(self.memory_limit)
            .allow_files(true)
            .allow_environment(true)
            .allow_stdin(true)
            .print_diagnostics(true);
        #[cfg(feature = "foreign")]
        {
            builder = builder.allow_foreign_libraries(true);
        }
        if let Some(count) = self.max_inferences {
            builder = builder.max_inferences(count);
        }
        if let Some(time) = self.timeout {
            builder = builder.timeout(time);
        }
        for (name, text) in acol::files::FILES {
            builder = builder.source_file(name, *text);
        }
        builder
    }

    pub fn build(&self) -> Engine {
        self.builder().build()
    }

    /// What a reader of measurements needs to know of the engine, by name.
    pub fn description(&self) -> BTreeMap<String, String> {
        let settings = self.settings();
        let switch = |name: &str| Some((name.to_owned(), settings.get(name).ok()?));
        let switches = Settings::ALL.iter().filter_map(|own| switch(own.name));
        let dialect = self.dialect.to_possible_value();
        let dialect = dialect.map(|value| ("dialect".to_owned(), value.get_name().to_owned()));
        let memory = ("memory_limit".to_owned(), self.memory_limit.to_string());
        switches.chain(dialect).chain([memory]).collect()
    }
}

/// A goal from the command line. Its variables have no names, so its query has no answer to
/// keep or copy out, and the collector frees what the goal has finished with.
pub struct Goal(pub Term);

impl Goal {
    pub fn read(engine: &mut Engine, text: &str) -> minilog::Result<Goal> {
        engine.scope(|scope| {
            let read = scope.predicate("system", "term_to_atom", 2)?;
            let (term, text) = (scope.var(), scope.put(text)?);
            scope.call(read, &[term, text])?;
            scope.get(term).map(Goal)
        })
    }

    pub fn call(self, engine: &mut Engine) -> minilog::Result<bool> {
        Ok(engine.query_term(self.0)?.first()?.is_some())
    }
}

/// Loads a file that the command line names. Faults inside it are printed and counted.
pub fn load(engine: &mut Engine, file: &Path) -> Result<Consulted> {
    let name = file.display();
    if acol::files::is_program(file) {
        let usage = format!("minilog run interp_ast.pl {name}");
        return Err(format!("{name} is an Acol program, not Prolog; try `{usage}`").into());
    }
    engine.consult_file(file).map_err(|error| {
        if error.kind() != ErrorKind::Exception {
            return error.into();
        }
        // The system's reason says more than that no source was found.
        let reason = minilog::SourceText::read(file).err();
        reason.unwrap_or(error).to_string().into()
    })
}

fn parse_assignment(text: &str) -> Result<String, SettingError> {
    Settings::default().set(text).map(|()| text.to_owned())
}

/// Splits `64M` into its number and its unit, in lower case.
fn quantity(text: &str) -> Option<(f64, String)> {
    let number = text.trim_end_matches(char::is_alphabetic);
    let value: f64 = number.trim().parse().ok()?;
    (value > 0.0).then(|| (value, text[number.len()..].to_lowercase()))
}

fn parse_size(text: &str) -> Result<usize, &'static str> {
    let bytes = quantity(text).and_then(|(number, unit)| {
        let power = match unit.as_str() {
            "" | "b" => 0,
            "k" | "kb" | "kib" => 1,
            "m" | "mb" | "mib" => 2,
            "g" | "gb" | "gib" => 3,
            _ => return None,
        };
        Some((number * 1024_f64.powi(power)) as usize)
    });
    match bytes {
        Some(bytes) if bytes >= 1 << 20 => Ok(bytes),
        Some(_) => Err("the least is 1M; a number without a unit counts bytes"),
        None => Err("expected a size such as 64M or 2G"),
    }
}

fn parse_time(text: &str) -> Result<Duration, &'static str> {
    let time = quantity(text).and_then(|(number, unit)| {
        let seconds = match unit.as_str() {
            "ms" => 0.001,
            "" | "s" => 1.0,
            "m" | "min" => 60.0,
            "h" => 3600.0,
            _ => return None,
        };
        Duration::try_from_secs_f64(number * seconds).ok()
    });
    time.ok_or("expected a time such as 10, 2.5s or 500ms")
}

/// Runs the goals of `at_halt/1`, for a program that ends without calling `halt/1`.
pub fn run_halt_hooks(engine: &mut Engine) -> Result<()> {
    engine.query("'$run_halt_hooks'")?.first()?;
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_and_times_take_units() {
        assert_eq!(parse_size("64M"), Ok(64 << 20));
        assert_eq!(parse_size("1.5 GiB"), Ok(3 << 29));
        assert_eq!(parse_size("2097152"), Ok(2 << 20));
        assert_eq!(parse_time("2"), Ok(Duration::from_secs(2)));
        assert_eq!(parse_time("250ms"), Ok(Duration::from_millis(250)));
        assert!(parse_size("64").is_err());
        for bad in ["", "M", "-1", "0", "inf", "NaN", "3x", "1,5"] {
            assert!(parse_size(bad).is_err(), "{bad}");
            assert!(parse_time(bad).is_err(), "{bad}");
        }
    }
}
