//! The switches for the engine's optimisations. No setting changes a program's answers.

/// Which arguments select a predicate's clauses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Indexing {
    /// Every clause is tried.
    Off,
    /// The first argument.
    First,
    /// Any arguments, to any depth, as calls need them.
    Auto,
}

/// When the heap, or the atom table, is collected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Collector {
    /// Never. Backtracking still frees the heap.
    Off,
    /// When enough is new.
    On,
    /// At every call and return. Very slow: for testing.
    Always,
}

/// When predicates are compiled to machine code. That needs the feature `jit`, and x86-64 under Unix.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Jit {
    /// Never.
    Off,
    /// When they are hot.
    On,
    /// At their first call. Slow: for testing.
    Always,
}

/// An off switch for each optimisation. The default is everything on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Settings {
    /// Which arguments select clauses.
    pub indexing: Indexing,
    /// Compile the indexes of predicates that have stopped changing to switch and try instructions.
    pub switches: bool,
    /// Enter a clause past the test that its switch has just made.
    pub skip_tests: bool,
    /// Reuse the caller's frame for a clause's last call.
    pub last_call: bool,
    /// Cache the predicates that `call/N` and `Module:Goal` on a variable module lead to.
    pub call_cache: bool,
    /// Compile if-then-else on a test to a branch, without a choice point.
    pub branches: bool,
    /// Try a clause up to its neck cut, or a condition that only looks something up, without a choice point.
    pub guards: bool,
    /// Compile `is/2` and the comparisons to register instructions.
    pub inline_arithmetic: bool,
    /// Run unification, type tests, term inspection, `catch/3`, `findall/3` and `forall/2` without a call.
    pub inline_builtins: bool,
    /// Run a small clause, or a lookup in a table or a tree, in place of a call to it.
    pub inlining: bool,
    /// Put a value straight into the register where the next call wants it.
    pub register_targeting: bool,
    /// Keep ground facts and large ground terms ready-built.
    pub ground_terms: bool,
    /// Run common sequences of instructions with one dispatch.
    pub fusion: bool,
    /// Search and update library(assoc) and library(avl) trees in Rust.
    pub native_trees: bool,
    /// When predicates are compiled to machine code.
    pub jit: Jit,
    /// When the heap is collected.
    pub collector: Collector,
    /// When unused atoms are freed. That takes a collection of the heap, so `collector` must not be off.
    pub atom_collector: Collector,
    /// The least size of the young generation, in bytes.
    pub young_size: usize,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings::with_optimisations(true, Indexing::Auto)
    }
}

impl Settings {
    /// The textbook WAM: first-argument indexing, last-call optimisation and a collector.
    pub fn plain() -> Settings {
        Settings::with_optimisations(false, Indexing::First)
    }

    fn with_optimisations(on: bool, indexing: Indexing) -> Settings {
        Settings {
            indexing,
            switches: true,
            skip_tests: on,
            last_call: true,
            call_cache: on,
            branches: on,
            guards: on,
            inline_arithmetic: on,
            inline_builtins: on,
            inlining: on,
            register_targeting: on,
            ground_terms: on,
            fusion: on,
            native_trees: on,
            jit: if on { Jit::On } else { Jit::Off },
            collector: Collector::On,
            atom_collector: Collector::On,
            young_size: 512 << 10,
        }
    }
}

/// A setting's name, values and meaning: a row of [`Settings::ALL`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Setting {
    /// As [`Settings::set`] takes it.
    pub name: &'static str,
    /// Every value; for a size, some that are worth comparing.
    pub values: &'static [&'static str],
    /// One sentence.
    pub meaning: &'static str,
    place: Place,
}

/// Where in [`Settings`] a value goes. A choice's values are in the order of the row's names for them.
#[derive(Clone, Copy, Debug)]
enum Place {
    Switch(fn(&mut Settings) -> &mut bool),
    Indexing,
    Jit,
    Collector(fn(&mut Settings) -> &mut Collector),
    Size(fn(&mut Settings) -> &mut usize),
}

const SWITCH: [bool; 2] = [true, false];
const INDEXING: [Indexing; 3] = [Indexing::Auto, Indexing::First, Indexing::Off];
const COLLECTOR: [Collector; 3] = [Collector::On, Collector::Off, Collector::Always];
const JIT: [Jit; 3] = [Jit::On, Jit::Off, Jit::Always];
const UNITS: [(char, u32); 3] = [('G', 30), ('M', 20), ('K', 10)];

const fn switch(
    name: &'static str,
    field: fn(&mut Settings) -> &mut bool,
    meaning: &'static str,
) -> Setting {
    Setting {
        name,
        values: &["on", "off"],
        meaning,
        place: Place::Switch(field),
    }
}

impl Settings {
    /// Every setting.
    pub const ALL: &[Setting] = &[
        Setting {
            name: "indexing",
            values: &["auto", "first", "off"],
            meaning: "Select clauses by any argument that tells them apart, by the first alone, or try them all.",
            place: Place::Indexing,
        },
        switch(
            "switches",
            |settings| &mut settings.switches,
            "Compile the indexes of predicates that have stopped changing to switch and try instructions.",
        ),
        switch(
            "skip_tests",
            |settings| &mut settings.skip_tests,
            "Enter a clause past the test that its switch has just made.",
        ),
        switch(
            "last_call",
            |settings| &mut settings.last_call,
            "Free a clause's environment before its last call.",
        ),
        switch(
            "call_cache",
            |settings| &mut settings.call_cache,
            "Cache the predicates that call/N and Module:Goal on a variable module lead to.",
        ),
        switch(
            "branches",
            |settings| &mut settings.branches,
            "Compile if-then-else on a test to a branch, without a choice point.",
        ),
        switch(
            "guards",
            |settings| &mut settings.guards,
            "Try a clause up to its neck cut, or a condition that is one lookup, without a choice point.",
        ),
        switch(
            "inline_arithmetic",
            |settings| &mut settings.inline_arithmetic,
            "Compile is/2 and the comparisons to register instructions.",
        ),
        switch(
            "inline_builtins",
            |settings| &mut settings.inline_builtins,
            "Run unification, type tests, term inspection, catch/3, findall/3 and forall/2 without a call.",
        ),
        switch(
            "inlining",
            |settings| &mut settings.inlining,
            "Run a small clause, or a lookup in a table or a tree, in place of a call to it.",
        ),
        switch(
            "register_targeting",
            |settings| &mut settings.register_targeting,
            "Put a value straight into the register where the next call wants it.",
        ),
        switch(
            "ground_terms",
            |settings| &mut settings.ground_terms,
            "Keep ground facts and large ground terms ready-built.",
        ),
        switch(
            "fusion",
            |settings| &mut settings.fusion,
            "Run common sequences of instructions with one dispatch.",
        ),
        switch(
            "native_trees",
            |settings| &mut settings.native_trees,
            "Search and update library(assoc) and library(avl) trees in Rust, not in Prolog.",
        ),
        Setting {
            name: "jit",
            values: &["on", "off", "always"],
            meaning: "Compile predicates to machine code when they are hot, never, or at their first call.",
            place: Place::Jit,
        },
        Setting {
            name: "collector",
            values: &["on", "off", "always"],
            meaning: "Collect the heap when the young generation is full, never, or at every call and return.",
            place: Place::Collector(|settings| &mut settings.collector),
        },
        Setting {
            name: "atom_collector",
            values: &["on", "off", "always"],
            meaning: "Free unused atoms when enough are new, never, or at every call and return.",
            place: Place::Collector(|settings| &mut settings.atom_collector),
        },
        Setting {
            name: "young_size",
            values: &["32K", "512K", "8M"],
            meaning: "The least size of the young generation: any number of bytes, with K, M or G.",
            place: Place::Size(|settings| &mut settings.young_size),
        },
    ];

    /// Applies `name=value`, or `plain`, which replaces every setting by [`Settings::plain`]'s.
    ///
    /// ```
    /// let mut settings = minilog::Settings::default();
    /// settings.set("indexing=first")?;
    /// assert_eq!(settings.get("indexing")?, "first");
    /// # Ok::<(), minilog::SettingError>(())
    /// ```
    ///
    /// # Errors
    /// There is no such setting, or it has no such value. Nothing has then changed.
    pub fn set(&mut self, assignment: &str) -> Result<(), SettingError> {
        if assignment == "plain" {
            *self = Settings::plain();
            return Ok(());
        }
        let (name, value) = assignment.split_once('=').unwrap_or((assignment, ""));
        let setting = Setting::named(name)?;
        let refuse =
            |expected: &str| SettingError(format!("`{name}` takes {expected}, not `{value}`"));
        let choice = setting.values.iter().position(|&known| known == value);
        let choice = choice.ok_or_else(|| refuse(&format!("one of {}", setting.values.join(", "))));
        match setting.place {
            Place::Switch(field) => *field(self) = SWITCH[choice?],
            Place::Indexing => self.indexing = INDEXING[choice?],
            Place::Jit => self.jit = JIT[choice?],
            Place::Collector(field) => *field(self) = COLLECTOR[choice?],
            Place::Size(field) => {
                *field(self) = parse_size(value)
                    .ok_or_else(|| refuse("a positive size such as 512K or 8M"))?;
            }
        }
        Ok(())
    }

    /// A setting's value, as [`set`](Self::set) takes it.
    ///
    /// # Errors
    /// There is no such setting.
    pub fn get(&self, name: &str) -> Result<String, SettingError> {
        fn position<T: PartialEq>(values: &[T], value: T) -> usize {
            values.iter().take_while(|known| **known != value).count()
        }
        let (setting, mut settings) = (Setting::named(name)?, *self);
        let choice = match setting.place {
            Place::Switch(field) => position(&SWITCH, *field(&mut settings)),
            Place::Indexing => position(&INDEXING, self.indexing),
            Place::Jit => position(&JIT, self.jit),
            Place::Collector(field) => position(&COLLECTOR, *field(&mut settings)),
            Place::Size(field) => return Ok(format_size(*field(&mut settings))),
        };
        Ok(setting.values[choice].to_owned())
    }
}

impl Setting {
    /// The row of [`Settings::ALL`] with this name.
    ///
    /// # Errors
    /// There is none.
    pub fn named(name: &str) -> Result<&'static Setting, SettingError> {
        let found = Settings::ALL.iter().find(|setting| setting.name == name);
        found.ok_or_else(|| {
            let names: Vec<_> = Settings::ALL.iter().map(|setting| setting.name).collect();
            SettingError(format!(
                "there is no setting `{name}`; the settings are {}",
                names.join(", ")
            ))
        })
    }
}

fn parse_size(text: &str) -> Option<usize> {
    let text = text.to_ascii_uppercase();
    let (digits, shift) = UNITS
        .iter()
        .find_map(|&(unit, shift)| Some((text.strip_suffix(unit)?, shift)))
        .unwrap_or((&text, 0));
    let count = digits.parse().ok().filter(|&count: &usize| count > 0)?;
    count.checked_mul(1 << shift)
}

fn format_size(bytes: usize) -> String {
    let unit = UNITS
        .iter()
        .find(|&&(_, shift)| bytes.trailing_zeros() >= shift);
    unit.map_or(bytes.to_string(), |(unit, shift)| {
        format!("{}{unit}", bytes >> shift)
    })
}

/// An unknown setting or value. The message lists the known ones.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SettingError(String);

impl std::fmt::Display for SettingError {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for SettingError {}
