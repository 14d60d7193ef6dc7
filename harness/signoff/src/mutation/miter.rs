//! Asks ABC whether a mutant can be told from the original at the pins. It tries little more than
//! induction, which is cheaper than simulating on.

use super::{Batch, SELECT_BITS};
use crate::{Result, files};

/// Writes `MODEL.aig`, the core inside `tools/observed.sv`, and its unmutated side.
pub fn prepare(batch: &Batch) -> Result<()> {
    let (model, build) = (batch.name(), batch.variant.build);
    let script = format!(
        "read_rtlil {model}.il
         techmap -map any_ram.v t:$mem_v2
         read_verilog -sv {}
         read_verilog -sv -Irtl -DCHIP={} -DFILTER={} -DBANKS_{} observed.sv
         hierarchy -check -top observed; proc; flatten; opt_clean; check -assert
         techmap; setundef -zero; opt_expr; opt_clean -purge; aigmap
         write_aiger -zinit -symbols {model}.aig",
        files::spec_sources()?.join(" "),
        build.parameter(),
        u8::from(batch.variant.filtered),
        build.banks(),
    );
    files::yosys(&format!("{model}_miter"), &script)?;
    let original = select(&model, 0);
    abc(&format!("{original}; write_aiger {model}_original.aig")).map(drop)
}

/// Whether the mutant is proven to give the original's outputs for ever. Both sides come from one
/// file, so they share their inputs, and with them their arbitrary power-up state.
pub fn is_equivalent(batch: &Batch, mutant: u16) -> Result<bool> {
    let model = &batch.name();
    let said = abc(&format!(
        "{}; miter -n {model}_original.aig; scleanup; lcorr; scorr; pdr -F 3",
        select(model, mutant)
    ))?;
    Ok(said.contains("Property proved"))
}

fn select(model: &str, mutant: u16) -> String {
    let tie = |bit| format!("cof mutant[{bit}] {}; ", mutant >> bit & 1);
    let ties: String = (0..SELECT_BITS).map(tie).collect();
    format!("read_aiger {model}.aig; logic; {ties}strash")
}

/// ABC exits with 0 whatever happens, so a script proves that it ran by its last words.
fn abc(script: &str) -> Result<String> {
    let said = files::tool(
        &files::chosen("ABC", "yosys-abc"),
        &["-q", &format!("{script}; echo finished")],
    )?;
    if !said.contains("finished") {
        return Err(format!("ABC failed on `{script}`:\n{said}").into());
    }
    Ok(said)
}
