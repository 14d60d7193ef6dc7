//! Finds the code of a rising clock edge, so that a clock need not go through Verilator's scheduler.
//!
//! This reads Verilator's C++, which is no promised interface. So it accepts only what it knows in
//! full: one trigger, `posedge clk_i`, and no logic outside that edge's. Any other design, or any
//! other way of writing one, gets two calls of the scheduler a clock.

use super::Code;

/// The scheduler's own functions, which compute nothing of the design.
const SCHEDULING: [&str; 8] = [
    "eval",
    "eval_act",
    "eval_nba",
    "eval_debug_assertions",
    "eval_phase__act",
    "eval_phase__nba",
    "eval_triggers__act",
    "eval_triggers_vec__act",
];

/// The calls that make one clock, if they are all that the scheduler would do.
pub fn rising(code: &Code) -> Option<String> {
    let texts = || code.of_modules().map(|(_, text)| text);
    let lines = texts().flat_map(|text| text.lines());
    let triggers = lines.filter_map(|line| line.split_once("trigger index "));
    let mut triggers = triggers.map(|(_, what)| what).peekable();
    triggers.peek()?;
    // The region that settles the design once at the start has a trigger too.
    let known = ["@(posedge clk_i)\\n", "Internal 'stl' trigger"];
    let is_known = |what: &str| {
        let what = what.strip_prefix("0 is active: ");
        what.is_some_and(|what| known.iter().any(|known| what.starts_with(known)))
    };
    if !triggers.all(is_known) || texts().any(|text| text.contains("__Vsampled")) {
        return None;
    }

    let clocked = code.of_modules();
    let clocked = clocked.filter(|(name, _)| name.ends_with(".cpp") && !super::runs_once(name));
    let mut calls = None;
    for (name, body) in clocked.flat_map(|(_, text)| functions(text)) {
        let own = name.rsplit_once("___")?.1;
        match own {
            "eval_nba" => calls = Some(under_one_condition(&body)?),
            "eval_act" if !body.is_empty() => return None,
            _ if SCHEDULING.contains(&own) || own.starts_with("trigger_") || is_clocked(name) => {}
            _ => return None,
        }
    }
    calls
}

fn is_clocked(function: &str) -> bool {
    function.contains("___nba_sequent__") || function.contains("___nba_comb__")
}

/// Each function's name and lines, without those that every function begins with.
fn functions(text: &str) -> Vec<(&str, Vec<&str>)> {
    let mut found: Vec<(&str, Vec<&str>)> = Vec::new();
    let mut depth = 0;
    for line in text.lines().map(str::trim) {
        let outside = depth == 0;
        depth += line.matches('{').count() as isize - line.matches('}').count() as isize;
        if outside && depth > 0 {
            let head = line.split('(').next().unwrap_or_default();
            found.push((head.rsplit(' ').next().unwrap_or_default(), Vec::new()));
        } else if let Some((_, body)) = found.last_mut().filter(|_| depth > 0) {
            body.extend(Some(line).filter(|line| !is_preamble(line)));
        }
    }
    found
}

fn is_preamble(line: &str) -> bool {
    let starts = [
        "//",
        "VL_DEBUG_IF(",
        "if (false && vlSelf)",
        "(void)vlSelf",
        "auto& vlSelfRef",
    ];
    line.is_empty()
        || line.contains("__restrict vlSymsp")
        || starts.iter().any(|it| line.starts_with(it))
}

/// The calls in a body of the form `if (triggered) { calls }`.
fn under_one_condition(body: &[&str]) -> Option<String> {
    let [condition, calls @ .., "}"] = body else {
        return None;
    };
    let is_call = |line: &&str| {
        line.split_once('(')
            .is_some_and(|(name, _)| is_clocked(name))
    };
    let is_edge = condition.starts_with("if (") && condition.contains("__VnbaTriggered");
    (is_edge && calls.iter().all(is_call)).then(|| calls.join("\n") + "\n")
}
