//! Writes the port table as C++, and holds a Verilated core to it.

use ks07xx_ports::{Input, Output};

use super::Code;

/// Functions that move a Verilated core's ports into and out of the packed words.
pub fn header() -> String {
    let unpack = Input::ALL.map(|(input, _)| {
        let (port, bit, mask) = (input.port(), input.repr, input.mask());
        format!("    pins.{port} = (word & {mask:#x}) >> {bit};\n")
    });
    let pack = Output::ALL.map(|(output, _)| {
        let enable = output.enable().map(|enable| enable.port());
        let condition = enable.map_or(String::new(), |enable| format!("if (pins.{enable}) "));
        let (port, bit) = (output.port(), output.repr);
        format!("    {condition}word |= uint64_t{{pins.{port}}} << {bit};\n")
    });
    let listed = Output::ALL
        .map(|(output, _)| format!(" PORT({})", output.port()))
        .concat();
    format!(
        "#pragma once\n#include <cstdint>\n\n\
         #define NARROW_OUTPUTS{listed}\n\n\
         constexpr int OSC_TICK_BIT = {};\n\n\
         template <class Pins>\nvoid unpack_inputs(Pins& pins, uint32_t word) {{\n{}}}\n\n\
         template <class Pins>\ninline uint64_t pack_outputs(const Pins& pins) {{\n    \
         uint64_t word = 0;\n{}    return word;\n}}\n",
        Input::OscTick.repr,
        unpack.concat(),
        pack.concat(),
    )
}

/// Holds the core to the table.
pub fn of_core(code: &Code) -> Result<(), String> {
    let inputs = Input::ALL.map(|(input, _)| (input.port().to_owned(), input.width()));
    let inputs = inputs.into_iter().chain([("clk_i".into(), 1)]);
    let outputs = Output::ALL.map(|(output, _)| (output.port().to_owned(), output.width()));
    let planes = (0..3).flat_map(|bit| [("seg", 132), ("com", 65)].map(|pins| (pins, bit)));
    let planes = planes.map(|((pins, width), bit)| (format!("{pins}_bit{bit}_o"), width));
    let outputs = outputs.into_iter().chain(planes);
    let wanted = (inputs.map(|port| ("input", port))).chain(outputs.map(|port| ("output", port)));
    require(code, wanted)
}

/// Holds someone else's controller to the ports of docs/conform.md. Returns the macros that tell
/// foreign_adapter.h which of the optional ones it has.
pub fn of_foreign(code: &Code) -> Result<Vec<(&'static str, String)>, String> {
    let declared = || code.file(".h").lines().filter_map(declaration);
    let has_reads = declared().any(|port| port.1 == "data_out");
    let has_window = declared().any(|port| port.1.starts_with("peek_"));
    let ports = [
        (true, "input", "clk", 1),
        (true, "input", "reset", 1),
        (true, "input", "write", 1),
        (true, "input", "rs", 1),
        (true, "input", "data_in", 8),
        (has_reads, "input", "read", 1),
        (has_reads, "output", "data_out", 8),
        (has_window, "input", "peek_page", 4),
        (has_window, "input", "peek_column", 9),
        (has_window, "output", "peek_data", 8),
    ];
    let wanted = ports.into_iter().filter(|port| port.0);
    let advice = "`ks07xx conform --template` prints an adapter with the right ports";
    let wanted = wanted.map(|(_, way, name, width)| (way, (name.into(), width)));
    require(code, wanted).map_err(|fault| format!("{fault}. {advice}"))?;
    if !has_reads && !has_window {
        let fault = "can show nothing, since it has neither `data_out` nor `peek_data`";
        return Err(format!("{fault}. {advice}"));
    }
    Ok(vec![
        ("MODEL_HAS_READS", has_reads.to_string()),
        ("MODEL_HAS_WINDOW", has_window.to_string()),
    ])
}

/// The error is what is wrong with the first port that is missing, or not as wanted.
fn require(
    code: &Code,
    mut wanted: impl Iterator<Item = (&'static str, (String, u32))>,
) -> Result<(), String> {
    let fault = wanted.find_map(|(direction, (name, width))| {
        let mut declared = code.file(".h").lines().filter_map(declaration);
        match declared.find(|found| found.1 == name) {
            None => Some(format!("has no port `{name}`, an {direction} of width {width}")),
            Some((way, _, bits)) if (way, bits) != (direction, width) => Some(format!(
                "has `{name}` as an {way} of width {bits}; it must be an {direction} of width {width}"
            )),
            Some(_) => None,
        }
    });
    fault.map_or(Ok(()), Err)
}

/// The direction, name and width in a line such as `VL_IN8(&db_i,7,0);`.
fn declaration(line: &str) -> Option<(&'static str, &str, u32)> {
    let (kind, rest) = line.trim().strip_prefix("VL_")?.split_once("(&")?;
    let ways = [("INOUT", "inout"), ("IN", "input"), ("OUT", "output")];
    let (_, way) = ways.iter().find(|(mark, _)| kind.starts_with(mark))?;
    let mut fields = rest.split([',', ')']);
    let name = fields.next()?;
    let [high, low] = [fields.next()?, fields.next()?].map(str::parse::<i32>);
    Some((way, name, high.ok()?.abs_diff(low.ok()?) + 1))
}
