//! The words that choose a format, a scan mode or a setting.

use super::fit::Fit;
use super::word::{Word, words};
use crate::base::limits::Limits;
use std::time::Duration;

words! {
    /// What may follow `as`.
    Format {
        Text "text"; Json "json"; Dot "dot"; Svg "svg"; Tikz "tikz"; Latex "latex"; Html "html";
        Csv "csv"; Timbuk "timbuk"; Rtg "rtg"; Tre "tre"; Sexp "sexp"; Xml "xml"; Markdown "markdown";
    }
}

impl Format {
    pub fn from_extension(extension: &str) -> Option<Format> {
        match extension.to_ascii_lowercase().as_str() {
            "txt" => Some(Format::Text),
            "jsonl" => Some(Format::Json),
            "md" => Some(Format::Markdown),
            "gv" => Some(Format::Dot),
            "tex" => Some(Format::Latex),
            "htm" => Some(Format::Html),
            "tmb" => Some(Format::Timbuk),
            "ptb" | "mrg" => Some(Format::Sexp),
            other => Format::parse(other),
        }
    }
}

words! {
    /// What `scan` prints beside its totals.
    ScanMode { Accepted "accepted"; Rejected "rejected"; Verdicts "verdicts"; Matches "matches"; Faults "faults"; }
}

words! {
    /// What `set` can change.
    Setting {
        MaxNodes "max_nodes" => "set max_nodes N",
            "nodes of an expression or tree, with its names expanded", "set max_nodes 50_000_000";
        MaxRules "max_rules" => "set max_rules N",
            "rules of any automaton", "set max_rules 1000";
        MaxSubsets "max_subsets" => "set max_subsets N",
            "sets of states in determinisation and what rests on it", "set max_subsets 5000";
        MaxRounds "max_rounds" => "set max_rounds N", "rounds of completion, in reachable", "set max_rounds 500";
        MaxSteps "max_steps" => "set max_steps N", "steps of rewrite", "set max_steps 1000";
        MaxCalls "max_calls" => "set max_calls N",
            "calls of definitions in one statement, and turns of one loop", "set max_calls 1000";
        Timeout "timeout" => "set timeout SECONDS",
            "seconds for one statement, or none", "set timeout 2.5\nset timeout none";
        MaxRows "max_rows" => "set max_rows N",
            "rows of a table on a terminal", "set max_rows 500";
        Timing "timing" => "set timing on|off", "whether each statement says how long it took", "set timing on";
        Strict "strict" => "set strict on|off", "whether a warning is an error, and a ranked symbol must be declared", "set strict on";
        Fit "fit" => "set fit slide|column|SIZE|none", "the room for each picture, such as 8cm or 8cm x 5cm",
            "set fit slide\nshow minimize(f(a, a)*a) as tikz";
        Members "members" => "set members on|off", "whether a picture shows what each state was made from",
            "set members off\nshow minimize(g(a)*a + g(g(a))*a) as dot";
        ExternalFiles "external_files" => "set external_files on|off",
            "whether a document's external entities and XInclude are read, from its folder downward", "set external_files on";
    }
}

impl Setting {
    /// Reads `value`, as written after the flag or in `set`, into `limits`.
    pub fn assign(self, value: &str, limits: &mut Limits) -> Result<(), String> {
        let field = match self {
            Setting::MaxNodes => &mut limits.max_nodes,
            Setting::MaxRules => &mut limits.max_rules,
            Setting::MaxSubsets => &mut limits.max_subsets,
            Setting::MaxRounds => &mut limits.max_rounds,
            Setting::MaxSteps => &mut limits.max_steps,
            Setting::MaxCalls => &mut limits.max_calls,
            Setting::MaxRows => &mut limits.max_rows,
            // These are no limits, so the session keeps them.
            Setting::Fit => return Fit::parse(value).map(drop),
            Setting::Timing | Setting::Strict | Setting::Members | Setting::ExternalFiles => {
                return switch(value)
                    .map(drop)
                    .ok_or_else(|| format!("{} is `on` or `off`", self.name()));
            }
            Setting::Timeout => {
                limits.timeout = seconds(value)?;
                return Ok(());
            }
        };
        *field = (value.replace('_', "").parse().ok().filter(|&number| number > 0))
            .ok_or_else(|| format!("{} takes a whole number from 1 to 2^64 - 1", self.name()))?;
        Ok(())
    }

    pub fn value(self, limits: &Limits, switches: Switches) -> String {
        let word = |is_on: bool| if is_on { "on" } else { "off" }.into();
        match self {
            Setting::Timing => word(switches.is_timing),
            Setting::Strict => word(switches.is_strict),
            Setting::ExternalFiles => word(switches.has_external_files),
            Setting::Members => word(!switches.hides_members),
            Setting::Fit => switches.fit.map_or("none".into(), |fit| fit.to_string()),
            Setting::MaxNodes => limits.max_nodes.to_string(),
            Setting::MaxRules => limits.max_rules.to_string(),
            Setting::MaxSubsets => limits.max_subsets.to_string(),
            Setting::MaxRounds => limits.max_rounds.to_string(),
            Setting::MaxSteps => limits.max_steps.to_string(),
            Setting::MaxCalls => limits.max_calls.to_string(),
            Setting::MaxRows => limits.max_rows.to_string(),
            Setting::Timeout => {
                limits.timeout.map_or("none".into(), |t| t.as_secs_f64().to_string())
            }
        }
    }
}

/// The settings that are no limits.
#[derive(Clone, Copy, Debug, Default)]
pub struct Switches {
    pub is_timing: bool,
    pub is_strict: bool,
    pub hides_members: bool,
    pub has_external_files: bool,
    pub fit: Option<Fit>,
}

impl Switches {
    /// Sets the switch that `setting` is, if it is one.
    pub fn assign(&mut self, setting: Setting, value: &str) {
        match (setting, switch(value)) {
            (Setting::Timing, Some(is_on)) => self.is_timing = is_on,
            (Setting::Strict, Some(is_on)) => self.is_strict = is_on,
            (Setting::Members, Some(is_on)) => self.hides_members = !is_on,
            (Setting::ExternalFiles, Some(is_on)) => self.has_external_files = is_on,
            (Setting::Fit, _) => self.fit = Fit::parse(value).unwrap_or_default(),
            _ => {}
        }
    }
}

fn switch(value: &str) -> Option<bool> {
    ["off", "on"].iter().position(|word| word.eq_ignore_ascii_case(value)).map(|index| index == 1)
}

fn seconds(value: &str) -> Result<Option<Duration>, String> {
    if value.eq_ignore_ascii_case("none") {
        return Ok(None);
    }
    let time = value.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    let time = time.ok_or("timeout takes a number of seconds, such as 2.5, or none")?;
    Ok((!time.is_zero()).then_some(time))
}
