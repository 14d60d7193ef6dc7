//! One cause: its simplest test, its suspects, and whether it explains another failure too.

use std::cell::OnceCell;
use std::sync::LazyLock;
use std::time::Duration;

use ks07xx_bench::annotated_vector;
use ks07xx_locate::{
    Design, Repair, Sources, Suspect, Unreadable, drivers, first_wrong_clock, locate,
};
use ks07xx_model::Chip;
use ks07xx_ports::Build;
use ks07xx_program::{CaseId, Test};
use ks07xx_regress::report;

use super::departure::{Needs, Take, Witness, variant_of};
use super::neighbours::{self, Neighbours};
use super::{diagram, reasons};

/// The clocks before its departure that are recorded of the simplest test, and of any other.
const LONG_TAKE: u64 = 200_000;
const SHORT_TAKE: u64 = 6_000;

/// An edit that only puts off the trouble shows in these clocks after a failure.
const AFTERMATH: u64 = 3_000;

/// Edits are also tried on so many neighbours, other failing cases and random cases.
const NEIGHBOURS: usize = 5;
const FELLOWS: usize = 4;
const STRANGERS: u64 = 3;

/// If these are the files of the design that runs, its text as Verilator's preprocessor left it.
pub fn preprocessed<'a>(files: &'a [(&'a str, &'a str)]) -> &'a [(&'a str, &'a str)] {
    static TEXT: LazyLock<String> = LazyLock::new(|| ks07xx_sim::Design::current().preprocessed());
    static FILES: LazyLock<[(&str, &str); 1]> = LazyLock::new(|| [("", TEXT.as_str())]);
    if files == ks07xx_sim::Design::current().sources() {
        &*FILES
    } else {
        files
    }
}

/// The builds of the RTL, for the interpreter.
pub struct Designs<'a> {
    sources: Result<&'a Sources<'a>, &'a Unreadable>,
    /// By build, and by whether the spike filter is in.
    built: [[OnceCell<Result<Design<'a>, Unreadable>>; 2]; Build::ALL.len()],
}

impl<'a> Designs<'a> {
    pub fn new(sources: &'a Result<Sources<'a>, Unreadable>) -> Self {
        Self {
            sources: sources.as_ref(),
            built: Default::default(),
        }
    }

    fn of(&self, test: &Test) -> Result<&Design<'a>, &Unreadable> {
        let (sources, (build, filtered)) = (self.sources?, variant_of(test));
        let settings = [
            ("Chip", build.parameter().into()),
            ("SpikeFilter", filtered.into()),
        ];
        let cell = &self.built[build as usize][usize::from(filtered)];
        cell.get_or_init(|| Design::new(sources, "ks07xx_core", &settings))
            .as_ref()
    }
}

/// What an edit does to a failing run.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Help {
    None,
    /// It goes wrong later.
    Some,
    Cure,
}

pub struct Finding {
    /// The case that it was found in, and its number of transfers.
    pub case: String,
    pub original_transactions: usize,
    pub simplest: Witness,
    pub suspects: Vec<Suspect>,
    /// The same, with their reasons in words.
    reported: Vec<report::Suspect>,
    pub neighbours: Vec<String>,
    /// What the interpreter could not read.
    pub obstacle: Option<String>,
}

/// What a finding may draw on.
pub struct Setting<'a> {
    pub designs: &'a Designs<'a>,
    pub chips: &'a [Chip],
    /// For shrinking one test on past its rule.
    pub time_to_simplify: Duration,
    pub out_of_time: &'a dyn Fn() -> bool,
}

impl Finding {
    /// Diagnoses `simplest`, which came from `original`. The `fellows` fail too, maybe for other reasons.
    pub fn new(
        case: &str,
        original: &Witness,
        simplest: Witness,
        fellows: &[&Witness],
        setting: &Setting,
    ) -> Self {
        let Neighbours { sentences, passing } = neighbours::survey(&simplest.test, setting.chips);
        let (mut suspects, mut reported, mut obstacle) = Default::default();
        match (&simplest.departure, setting.designs.of(&simplest.test)) {
            (None, _) => {}
            (Some(_), Err(why)) => obstacle = Some(format!("No line is named. rtl/{why}")),
            (Some(departure), Ok(design)) => {
                let wrong = &departure.point.signal;
                let found = search(
                    design,
                    &simplest,
                    &passing,
                    &[&[original], fellows].concat(),
                );
                let searched = found.is_some();
                suspects = found.unwrap_or_else(|| drivers(design, wrong));
                reported = reasons::reported(design, &suspects, wrong, searched);
                let misread = "The diagnosis reads this RTL otherwise than Verilator does";
                obstacle = reasons::unread(design).or((!searched).then(|| misread.into()));
            }
        }
        let original_transactions = original.test.program.transactions();
        Self {
            case: case.into(),
            original_transactions,
            simplest,
            suspects,
            reported,
            neighbours: sentences,
            obstacle,
        }
    }

    /// The first suspect's edit, if it cures some run and harms none.
    pub fn repair(&self) -> Option<&Repair> {
        self.suspects
            .first()
            .filter(|first| first.has_sound_repair())?
            .repair
            .as_ref()
    }

    /// What that edit does to another failure.
    pub fn help(&self, witness: &Witness, designs: &Designs) -> Help {
        let (Some(repair), Ok(design)) = (self.repair(), designs.of(&witness.test)) else {
            return Help::None;
        };
        let take = witness.take(SHORT_TAKE, 3, &Needs::of(design));
        match (
            take.wrong_clock,
            first_wrong_clock(design, &take.recording, Some(&repair.edit)),
        ) {
            (Some(_), None) => Help::Cure,
            (Some(before), Some(after)) if after > before => Help::Some,
            _ => Help::None,
        }
    }

    /// The signals that the suspects drive, each once.
    pub fn signals(&self) -> Vec<String> {
        let mut signals = Vec::new();
        for Suspect { signal, .. } in &self.suspects {
            signals.extend((!signals.contains(signal)).then(|| signal.clone()));
        }
        signals
    }

    /// All that the report says of it but its cases, its command and its files.
    pub fn cause(&self) -> report::Cause {
        let Witness { test, failure, .. } = &self.simplest;
        report::Cause {
            vector: annotated_vector(test, failure, &self.case),
            suspects: self.reported.clone(),
            message: format!("{failure}\n{}: {}", failure.rule, failure.rule.sentence()),
            departure: self.simplest.reported_departure(),
            neighbours: self.neighbours.clone(),
            diagram: Some(diagram::draw(&self.simplest, &self.signals())),
            ..Default::default()
        }
    }
}

/// The suspects, if the interpreter goes wrong just where the Verilated RTL did. Edits are also
/// tried on `passing` tests, and on the `fellows`, which fail.
fn search(
    design: &Design,
    simplest: &Witness,
    passing: &[Test],
    fellows: &[&Witness],
) -> Option<Vec<Suspect>> {
    let needs = &Needs::of(design);
    let failing = simplest.take(LONG_TAKE, 3, needs);
    if first_wrong_clock(design, &failing.recording, None) != failing.wrong_clock {
        return None;
    }
    let is_alike = |test: &Test| variant_of(test) == variant_of(&simplest.test);
    let near = failing.recording.clocks().min(SHORT_TAKE) + 200;
    let passing = passing
        .iter()
        .rev()
        .take(NEIGHBOURS)
        .filter(|test| is_alike(test));
    let fellows = fellows.iter().filter(|fellow| is_alike(&fellow.test));
    let chip = Some(simplest.test.program.setup.chip);
    let strangers = (0..8 * STRANGERS).map(|index| CaseId::nth(0, index, chip).test());
    let strangers = strangers.filter(is_alike).take(STRANGERS as usize);
    let others: Vec<_> = (passing.map(|test| Take::start_of(test, near, needs)))
        .chain(
            fellows
                .take(FELLOWS)
                .map(|fellow| fellow.take(SHORT_TAKE, AFTERMATH, needs)),
        )
        .chain(strangers.map(|test| Take::start_of(&test, SHORT_TAKE, needs)))
        .collect();
    let others: Vec<_> = others.iter().map(|take| &take.recording).collect();
    locate(design, &failing.recording, &others)
}

#[cfg(test)]
mod tests {
    use ks07xx_program::vector;

    use super::*;

    #[test]
    fn the_interpreter_agrees_with_the_model_on_every_build_of_the_right_rtl() {
        let files = ks07xx_sim::Design::current().sources();
        let sources = Sources::parse(preprocessed(&files));
        let designs = Designs::new(&sources);
        let tests = (0..400).map(|index| CaseId::nth(7, index, None).test());
        let mut seen = Vec::new();
        for test in tests {
            if seen
                .iter()
                .filter(|&&variant| variant == variant_of(&test))
                .count()
                < 3
            {
                let design = designs.of(&test).unwrap();
                assert_eq!(reasons::unread(design), None);
                let take = Take::start_of(&test, 10_000, &Needs::default());
                assert_eq!(
                    first_wrong_clock(design, &take.recording, None),
                    None,
                    "{test}"
                );
                seen.push(variant_of(&test));
            }
        }
        assert_eq!(seen.len(), 3 * 2 * Build::ALL.len());
    }

    /// The suspects and the note for the RTL with these edits, each as its line's text and its reason.
    /// The recordings hold only the pins and the model's values, so the bug can be in the text alone.
    fn diagnosed(
        edits: &[(&str, &str)],
        failing: &str,
        passing: &str,
    ) -> (Vec<(String, String)>, Option<String>) {
        let edited = |text: &str| {
            edits
                .iter()
                .fold(text.to_owned(), |text, (old, new)| text.replace(old, new))
        };
        let right = ks07xx_sim::Design::current().sources();
        let texts: Vec<_> = right.iter().map(|(_, text)| edited(text)).collect();
        let names = right.iter().map(|(name, _)| *name);
        let files: Vec<_> = names.zip(texts.iter().map(String::as_str)).collect();
        let sources = Sources::parse(&files);
        let designs = Designs::new(&sources);
        let tests =
            [failing, passing].map(|text| vector::parse_test(text, Default::default()).unwrap());
        let design = designs.of(&tests[0]).unwrap();
        let [failing, passing] =
            tests.map(|test| Take::start_of(&test, 500, &Needs::of(design)).recording);
        let suspects = locate(design, &failing, &[&passing]).unwrap();
        let reported = reasons::reported(design, &suspects, "u_address.column_q", true);
        let described = suspects
            .iter()
            .zip(reported)
            .map(|(Suspect { line, .. }, reported)| {
                let (_, text) = files.iter().find(|(name, _)| *name == line.file).unwrap();
                let text = text.lines().nth(line.number as usize - 1).unwrap();
                (text.trim().to_owned(), reported.reason)
            });
        (described.collect(), reasons::unread(design))
    }

    const DROPPED: (&str, &str) = ("(data_read_i && !modify_read_q)", "data_read_i");
    const READS: [&str; 2] = [
        "cmd E0\nread xx",
        "read xx xx\ncmd E0\ndata 01 02\ncmd EE\nread xx",
    ];

    #[test]
    fn a_dropped_condition_is_found_and_put_back() {
        let (suspects, note) = diagnosed(&[DROPPED], READS[0], READS[1]);
        assert!(
            suspects[0].0.contains("data_write_i || data_read_i"),
            "{suspects:?}"
        );
        assert!(suspects[0].1.ends_with("all 2 tests tried pass"));
        assert_eq!(note, None);
    }

    #[test]
    fn a_construct_beyond_the_interpreter_is_named_and_the_rest_is_ranked() {
        let unreadable = ("sclk_q <= sclk_i;", "repeat (1) sclk_q <= sclk_i;");
        let (suspects, note) = diagnosed(&[DROPPED, unreadable], READS[0], READS[1]);
        assert!(
            suspects[0].0.contains("data_write_i || data_read_i"),
            "{suspects:?}"
        );
        let note = note.unwrap();
        assert!(
            note.starts_with("rtl/ks07xx_bus.sv:") && note.contains("cannot follow `repeat`"),
            "{note}"
        );
    }

    #[test]
    fn with_no_edit_that_mends_it_the_lines_that_drive_the_flip_flop_are_given() {
        let arm = "8'b0001_????: column_q <= Width'({byte_i[3:0], pixel[3:0]}) << Low;";
        let (suspects, _) = diagnosed(
            &[(arm, "")],
            "cmd 03\ncmd 15\ncmd 12\ncmd 07",
            "cmd 05\ndata 01",
        );
        let said = "no one-line edit mends it; this line drives `column_q`, the first flip-flop to go wrong";
        assert_eq!(suspects[0].1, said);
        assert!(
            suspects.iter().all(|(line, _)| line.contains("column_q")),
            "{suspects:?}"
        );
    }
}
