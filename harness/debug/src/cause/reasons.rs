//! Says why each line is a suspect, and what could not be read.

use ks07xx_locate::{Design, Repair, Suspect};
use ks07xx_regress::report;

/// So many unreadable constructs are named. The later ones often follow from the first.
const MOST_UNREAD: usize = 4;

/// `wrong` is the path of the first signal to go wrong. `searched` says whether edits were tried.
pub fn reported(
    design: &Design,
    suspects: &[Suspect],
    wrong: &str,
    searched: bool,
) -> Vec<report::Suspect> {
    let mut preface = Some(match suspects.iter().any(|it| it.repair.is_some()) {
        _ if !searched => "no edit could be tried; ",
        true => "no one-line edit mends all of it; ",
        false => "no one-line edit mends it; ",
    });
    let reported = |Suspect {
                        line,
                        signal,
                        repair,
                    }: &Suspect| {
        let is_unread = design.unread().iter().any(|it| it.line() == line);
        let what = match (signal == wrong, design.is_clocked(wrong)) {
            (true, true) => format!("`{}`, the first flip-flop to go wrong", short(wrong)),
            (true, false) => format!("`{}`", short(wrong)),
            (false, _) => format!("`{}`, which feeds `{}`", short(signal), short(wrong)),
        };
        let reason = match repair {
            Some(Repair {
                edit, tried, pass, ..
            }) if pass == tried => format!("with {edit}, all {tried} tests tried pass"),
            Some(Repair {
                edit, tried, pass, ..
            }) => format!("with {edit}, {pass} of the {tried} tests tried pass"),
            None if design.is_undriven(signal) => format!("nothing drives {what}"),
            None if is_unread => format!("this line cannot be read, and bears on {what}"),
            None => format!(
                "{}this line drives {what}",
                preface.take().unwrap_or_default()
            ),
        };
        report::Suspect {
            file: format!("rtl/{}", line.file),
            line: line.number,
            signal: short(signal).into(),
            reason,
        }
    };
    suspects.iter().map(reported).collect()
}

/// Names the constructs that were passed over, if there are any.
pub fn unread(design: &Design) -> Option<String> {
    let all = design.unread();
    let named = all.iter().take(MOST_UNREAD).map(|it| format!("rtl/{it}"));
    let more = (all.len() > MOST_UNREAD).then(|| format!("and {} more", all.len() - MOST_UNREAD));
    let list = named.chain(more).collect::<Vec<_>>().join("; ");
    (!all.is_empty()).then(|| format!("{list}. Only the other lines are ranked"))
}

/// A signal's name in its own module.
fn short(path: &str) -> &str {
    path.rsplit('.').next().unwrap_or(path)
}
