//! Profiles, traces and disassembly: see [`Engine::profile`], [`Engine::sample`], [`Engine::trace`] and
//! [`Engine::disassemble`].

use super::{Engine, ErrorKind, Result};
use crate::machine::Machine;
use crate::messages::explain;
use crate::observe::profile::{Profiler, Sampler};
use crate::observe::trace::{Level, Listener, Reply, Tracer, deepest_failure, watch_failures};
use crate::observe::{Pattern, disassemble, disassemble_machine_code};
use crate::program::PredId;
use crate::term::{Abort, Throw};
use std::ops::ControlFlow;
use std::sync::mpsc;
use std::time::Duration;

pub use crate::machine::JitStatistics;
pub use crate::observe::Source;
pub use crate::observe::profile::{
    CallArc, ClauseProfile, Collections, Counts, FlameFrame, LeftChoicePoint, PredicateProfile,
    Profile, SampledArc, SampledClause, SampledPredicate, Samples, Stack,
};
pub use crate::observe::trace::{InstructionStep, Port, PortStep, Step};

/// What a trace shows. The default is every port of every predicate but the built-ins.
#[derive(Clone, Debug)]
#[must_use]
pub struct TraceOptions {
    instructions: bool,
    builtins: bool,
    only: Vec<Pattern>,
    ports: Vec<Port>,
    limit: u64,
    term_depth: usize,
}

impl Default for TraceOptions {
    fn default() -> TraceOptions {
        TraceOptions {
            instructions: false,
            builtins: false,
            only: Vec::new(),
            ports: Port::ALL.to_vec(),
            limit: 100_000,
            term_depth: 6,
        }
    }
}

impl TraceOptions {
    /// Shows WAM instructions in place of ports.
    pub fn instructions(mut self, shown: bool) -> TraceOptions {
        self.instructions = shown;
        self
    }

    /// Also shows the ports of those built-ins that the settings do not compile in line.
    pub fn builtins(mut self, shown: bool) -> TraceOptions {
        self.builtins = shown;
        self
    }

    /// Shows only the predicates given here, each as `[module:]name[/arity]`.
    pub fn only(mut self, predicate: &str) -> TraceOptions {
        self.only.push(Pattern::parse(predicate));
        self
    }

    /// Shows only these ports.
    pub fn ports(mut self, ports: &[Port]) -> TraceOptions {
        self.ports = ports.to_vec();
        self
    }

    /// Interrupts the run in place of showing more steps than this. The default is 100,000.
    pub fn limit(mut self, steps: u64) -> TraceOptions {
        self.limit = steps;
        self
    }

    /// Writes subterms of an argument below this depth as `...`. The default is 6.
    pub fn term_depth(mut self, depth: usize) -> TraceOptions {
        self.term_depth = depth;
        self
    }

    fn level(&self) -> Level {
        let builtins = self.builtins;
        match self.ports[..] {
            _ if self.instructions => Level::Instructions,
            [Port::Call] => Level::Calls { builtins },
            _ => Level::Ports { builtins },
        }
    }
}

/// Hands the host the steps that the options let through.
struct Filter<F> {
    options: TraceOptions,
    sink: F,
}

impl<F: FnMut(&Step) -> ControlFlow<()> + Send> Listener for Filter<F> {
    fn wants(&self, m: &Machine, predicate: PredId, _: u64) -> bool {
        let only = &self.options.only;
        only.is_empty() || only.iter().any(|pattern| pattern.matches(m, predicate))
    }

    fn hear(&mut self, _: &mut Machine, step: &Step) -> Result<Reply, Throw> {
        if matches!(step, Step::Port(step) if !self.options.ports.contains(&step.port)) {
            return Ok(Reply::Continue);
        }
        if self.options.limit == 0 || (self.sink)(step).is_break() {
            self.options.limit = 0;
            return Err(Abort::Interrupted.into());
        }
        self.options.limit -= 1;
        Ok(Reply::Continue)
    }
}

impl Engine {
    /// Counts the work of the queries that `run` makes.
    ///
    /// ```
    /// let mut engine = minilog::Engine::new();
    /// engine.consult("count(0) :- !.  count(N) :- M is N - 1, count(M).")?;
    /// let (answer, profile) = engine.profile(|engine| engine.query("count(10)")?.first());
    /// assert!(answer?.is_some());
    /// assert_eq!(profile.totals.inferences, 11);
    /// # Ok::<(), minilog::Error>(())
    /// ```
    pub fn profile<T>(&mut self, run: impl FnOnce(&mut Engine) -> T) -> (T, Profile) {
        Profiler::start(&mut self.m);
        let result = run(self);
        (result, Profiler::finish(&mut self.m))
    }

    /// Measures where the queries that `run` makes spend their CPU time, on the engine as it really
    /// runs. It takes a sample every few milliseconds, so give it a run of a second or so.
    ///
    /// On x86-64 Linux with glibc and the feature `jit`, the samples come from a timer that raises `SIGURG`. The first call
    /// installs a handler, which passes other uses of that signal to the one before it. Elsewhere they come from a thread.
    ///
    /// ```
    /// let mut engine = minilog::Engine::new();
    /// engine.consult("work :- numlist(1, 100000, L), forall(between(1, 20, _), msort(L, _)).")?;
    /// let (answer, samples) = engine.sample(|engine| engine.query("work")?.first());
    /// assert!(answer?.is_some());
    /// for row in &samples.predicates {
    ///     println!("{:?} in {}", row.own, row.name);
    /// }
    /// # Ok::<(), minilog::Error>(())
    /// ```
    pub fn sample<T>(&mut self, run: impl FnOnce(&mut Engine) -> T) -> (T, Samples) {
        Sampler::start(&mut self.m);
        let result = run(self);
        (result, Sampler::finish(&mut self.m))
    }

    /// The CPU time spent so far on loading the engine's own libraries, each at its first use.
    /// Subtract its growth from a measurement to leave that one-time work out.
    pub fn library_loading_time(&mut self) -> Duration {
        self.m.loader().library_time
    }

    /// The trace of a goal up to its first solution, failure or exception, one step a line.
    /// One that the limit has cut short ends in a line `...`.
    ///
    /// ```
    /// use minilog::observing::TraceOptions;
    ///
    /// let mut engine = minilog::Engine::new();
    /// engine.consult("double(X, Y) :- Y is 2 * X.")?;
    /// let trace = engine.trace("double(4, Y)", &TraceOptions::default())?;
    /// assert_eq!(trace, "call (1) double(4,_1)\nexit (1) double(4,8)\n");
    /// # Ok::<(), minilog::Error>(())
    /// ```
    ///
    /// # Errors
    /// The text is not one term, or the run met one of the engine's own limits.
    pub fn trace(&mut self, goal: &str, options: &TraceOptions) -> Result<String> {
        let (sender, lines) = mpsc::channel();
        let sink = move |step: &Step| match sender.send(format!("{step}\n")) {
            Ok(()) => ControlFlow::Continue(()),
            Err(_) => ControlFlow::Break(()),
        };
        let outcome = self.trace_with(options, sink, |engine| {
            engine.query(goal).map(|it| it.first())
        })?;
        let mut lines: Vec<String> = lines.try_iter().collect();
        match outcome.map_err(|error| (error.kind(), error)) {
            Ok(_) | Err((ErrorKind::Exception, _)) => {}
            Err((ErrorKind::Interrupted, _)) if lines.len() as u64 == options.limit => {
                lines.push("...\n".to_owned());
            }
            Err((_, error)) => return Err(error),
        }
        Ok(lines.concat())
    }

    /// Gives `sink` each step of the queries that `run` makes, as it happens. A break from
    /// `sink`, like the options' limit, ends the query with [`ErrorKind::Interrupted`].
    pub fn trace_with<T>(
        &mut self,
        options: &TraceOptions,
        sink: impl FnMut(&Step) -> ControlFlow<()> + Send + 'static,
        run: impl FnOnce(&mut Engine) -> T,
    ) -> T {
        let filter = Box::new(Filter {
            options: options.clone(),
            sink,
        });
        let tracer = Tracer::new(options.level(), options.term_depth, true, filter);
        self.m.observe(tracer);
        let result = run(self);
        self.m.take_observer::<Tracer>();
        result
    }

    /// If a goal that `run` calls fails, also describes the deepest goal that failed inside it. The
    /// goals run under the tracer, which is slow and keeps every unfinished call. The text is for people.
    ///
    /// ```
    /// let mut engine = minilog::Engine::new();
    /// engine.consult("price(tea, 3).  total(Item, N, Sum) :- price(Item, P), Sum is N * P.")?;
    /// let run = |engine: &mut minilog::Engine| engine.query("total(jam, 2, Sum)")?.first();
    /// let (answer, explanation) = engine.explain_failure(run);
    /// assert!(answer?.is_none());
    /// assert!(explanation.unwrap().starts_with("the deepest goal that failed is price(jam,"));
    /// # Ok::<(), minilog::Error>(())
    /// ```
    pub fn explain_failure<T>(
        &mut self,
        run: impl FnOnce(&mut Engine) -> T,
    ) -> (T, Option<String>) {
        watch_failures(&mut self.m);
        let result = run(self);
        let failure = deepest_failure(&mut self.m);
        (result, failure.map(|it| explain(&mut self.m, &it)))
    }

    /// The code and indexes of the predicates that match `[module:]name[/arity]`, or else of all
    /// that the user has defined. `None` if there is none. The text is for people, and may change.
    pub fn disassemble(&mut self, predicate: Option<&str>) -> Option<String> {
        disassemble(&mut self.m, predicate.map(Pattern::parse).as_ref())
    }

    /// As [`disassemble`](Self::disassemble), for the machine code that the JIT has made so far.
    pub fn disassemble_machine_code(&mut self, predicate: Option<&str>) -> Option<String> {
        disassemble_machine_code(&mut self.m, predicate.map(Pattern::parse).as_ref())
    }

    /// What the JIT has compiled since the engine was made. All is zero in a build without it.
    pub fn jit_statistics(&self) -> JitStatistics {
        self.m.jit_statistics()
    }
}
