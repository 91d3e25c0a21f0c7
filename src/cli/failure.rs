//! `--explain-failure`: showing the deepest goal that failed.

use minilog::Engine;

use super::engine::EngineOptions;

const OFFER: &str = "note: --explain-failure shows the deepest goal that failed";

#[derive(Clone, Copy, clap::Args)]
pub struct FailureOptions {
    /// If a goal fails, show the deepest goal that failed inside it; the run is much slower
    #[arg(long)]
    pub explain_failure: bool,
}

impl FailureOptions {
    /// An engine in which a failed test or comparison is a goal too, if it may have to be shown.
    pub fn engine(self, options: &EngineOptions) -> Engine {
        let mut options = options.clone();
        if self.explain_failure {
            options.set("inline_builtins=off");
            options.set("inline_arithmetic=off");
        }
        options.build()
    }

    /// Also gives the note to print if the work has failed: an explanation, or else the offer of one.
    pub fn watch<T>(
        self,
        engine: &mut Engine,
        work: impl FnOnce(&mut Engine) -> T,
    ) -> (T, Option<String>) {
        if !self.explain_failure {
            return (work(engine), Some(OFFER.to_owned()));
        }
        let (result, explanation) = engine.explain_failure(work);
        (result, explanation.map(|text| format!("note: {text}")))
    }
}
