//! Finds where a Verilated model keeps its state, so that idle clocks can be skipped exactly.

use super::{Code, Result};

/// Signs in generated code of state on the heap or outside the model: queues, classes, random
/// numbers, files and foreign functions. Synthesizable RTL has none.
const STATE_ELSEWHERE: [&str; 11] = [
    "VlQueue",
    "VlAssocArray",
    "VlClassRef",
    "VL_RANDOM",
    "VL_URANDOM",
    "VL_DIST_",
    "VL_FGET",
    "VL_FREAD",
    "VL_FSCANF",
    "VL_SYSTEM",
    "__Vdpiimwrap",
];

/// Whether a copy of the model's variables is all of its state.
pub fn is_whole(code: &Code) -> bool {
    // Only a string that is a member is state.
    let is_member = |line: &str| line.contains("std::string") && !line.contains('(');
    code.of_modules().all(|(name, text)| {
        let has_string = name.ends_with(".h") && text.lines().any(is_member);
        !has_string && !STATE_ELSEWHERE.iter().any(|sign| text.contains(sign))
    })
}

/// The objects in which Verilator keeps the variables, as `cpp/state.h` needs them.
pub fn instances(code: &Code) -> Result<String> {
    let lines = code.file("__Syms.h").lines();
    let names: Vec<&str> = lines
        .filter_map(|line| instance(line, &code.class))
        .collect();
    if !names.contains(&"TOP") {
        return Err("cannot find the model's state in what this Verilator wrote".into());
    }
    let listed = names.iter().map(|name| format!(" INSTANCE({name})"));
    Ok(listed.collect())
}

/// The member that this line declares, if its type is one of the model's modules.
fn instance<'a>(line: &'a str, class: &str) -> Option<&'a str> {
    let (kind, name) = line.trim().strip_suffix(';')?.split_once(' ')?;
    let is_module = kind.strip_prefix(class)?.starts_with('_') && !kind.contains('(');
    is_module.then_some(name.trim())
}
