//! Bytes as the warnings show them.

use ks07xx_capture::sense::Write;

/// How many instructions a message shows.
const SHOWN: usize = 10;
/// How many bytes it shows of a stream that makes no sense.
const SHOWN_RAW: usize = 16;

/// The instructions of both readings, from shortly before they part.
pub(crate) fn comparison(meant: &[Write], taken: &[Write]) -> String {
    let parting = meant
        .iter()
        .zip(taken)
        .position(|(meant, taken)| meant != taken);
    let from = parting
        .filter(|&index| index >= SHOWN)
        .map_or(0, |index| index - SHOWN / 2);
    let list = |writes: &[Write]| {
        let mut bytes = writes[from.min(writes.len())..]
            .iter()
            .filter(|write| !write.is_data)
            .map(|write| format!("{:02X}", write.byte));
        let shown: Vec<_> = bytes.by_ref().take(SHOWN).collect();
        let (before, after) = (
            if from > 0 { "... " } else { "" },
            if bytes.next().is_some() { " ..." } else { "" },
        );
        match shown.is_empty() {
            true => "none".to_owned(),
            false => format!("{before}{}{after}", shown.join(" ")),
        }
    };
    format!(
        "the instructions make sense: {}; the chip took {}",
        list(meant),
        list(taken)
    )
}

/// The first writes, as a vector file would have them.
pub(crate) fn raw(writes: &[Write]) -> String {
    let shown = &writes[..writes.len().min(SHOWN_RAW)];
    let run = |run: &[Write]| {
        let kind = if run[0].is_data { "data" } else { "cmd" };
        let add = |text: String, write: &Write| format!("{text} {:02X}", write.byte);
        run.iter().fold(kind.to_owned(), add)
    };
    let runs = shown.chunk_by(|a, b| a.is_data == b.is_data).map(run);
    let more = if writes.len() > SHOWN_RAW { " ..." } else { "" };
    runs.collect::<Vec<_>>().join(", ") + more
}

/// The message for writes that are no driver's from the place `from` on.
pub(crate) fn garbage(writes: &[Write], from: usize) -> String {
    let which = match from {
        0 => "the bytes",
        _ => "from here on, some bytes",
    };
    format!(
        "{which} do not look like a display driver's, and no known wiring fault explains them, so the bus is probably garbled. The first are: {}",
        raw(&writes[from..])
    )
}
