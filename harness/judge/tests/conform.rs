//! `conform` on cores that are the model itself, whole or spoilt. The command's tests use real RTL.

use std::convert::Infallible;

use ks07xx_judge::{Action, Conformance, Detail, Sample, Target, conform, play_model};
use ks07xx_model::{Controller, Ddram, Part, Rule, Transaction};
use ks07xx_program::Setup;

/// Does a transfer in place of the model, and gives what a read does.
type Bus = fn(&mut Controller, Transaction) -> u8;

struct Core(Controller, Bus);

impl Target for Core {
    type Error = Infallible;

    fn start(&mut self, setup: &Setup, _: &Ddram) -> Result<(), Infallible> {
        // No verdict may rest on what RAM holds at power-up.
        let ram = Ddram::from_fn(setup.chip, |_, index| index as u8 ^ 0x5B);
        self.0 = Controller::of(self.0.device(), ram);
        Ok(())
    }

    fn act(&mut self, actions: &[(Action, Detail)]) -> Result<Vec<Sample>, Infallible> {
        let Self(model, bus) = self;
        let byte = |&(action, _): &_| match action {
            Action::Write { rs, byte, .. } => bus(model, Transaction::write(rs, byte)),
            Action::Read { rs: true } => bus(model, Transaction::Read),
            Action::Read { rs: false } => bus(model, Transaction::Status),
            Action::Control { in_reset, .. } => {
                model.set_reset(in_reset);
                0
            }
            _ => 0,
        };
        Ok(actions.iter().map(byte).map(Sample::new).collect())
    }

    fn ddram(&mut self) -> Result<Vec<Vec<u8>>, Infallible> {
        Ok(Vec::new())
    }
}

fn right(model: &mut Controller, transaction: Transaction) -> u8 {
    model.apply(transaction).read.unwrap_or(0)
}

fn judged(core: Part, as_part: Part, bus: Bus) -> Conformance {
    let mut core = Core(Controller::of(core, Ddram::new(core.nearest())), bus);
    let Ok(found) = conform(&mut core, as_part, false, 1);
    found.unwrap()
}

/// The rules that fail, and those that are noted.
fn rules(found: &Conformance) -> [Vec<Rule>; 2] {
    for finding in &found.findings {
        let vector = finding.vector();
        assert_eq!(play_model(&vector).failure, None, "{vector}");
    }
    [false, true].map(|ruling| {
        let alike = found.findings.iter().filter(|it| it.ruling == ruling);
        let mut rules: Vec<Rule> = alike.map(|it| it.rule).collect();
        rules.sort();
        rules.dedup();
        rules
    })
}

fn ks0724() -> Part {
    "ks0724".parse().unwrap()
}

#[test]
fn each_part_is_itself_and_every_probe_sees_something() {
    for &part in Part::ALL {
        let found = judged(part, part, right);
        assert!(found.findings.is_empty(), "{part}: {:?}", found.findings);
        let is_blind = |(_, why): &&(Rule, String)| why.contains("was not seen");
        assert_eq!(found.unseen.iter().find(is_blind), None, "{part}");
        assert!(found.passed.contains(&Rule::Ram3) && !found.passed.contains(&Rule::Cmd4));
    }
}

#[test]
fn a_difference_fails_only_where_that_parts_sheet_is_clear() {
    let [failed, noted] = rules(&judged(ks0724(), Part::ST7565P, right));
    assert_eq!(failed, [Rule::Cmd16], "F8 takes no operand");
    assert_eq!(noted, [Rule::Ram3, Rule::Cmd10]);
    let [failed, _] = rules(&judged(Part::ST7565P, ks0724(), right));
    assert_eq!(failed, [Rule::Ram3, Rule::Cmd10]);
    let [failed, noted] = rules(&judged(ks0724(), Part::UC1701, right));
    assert_eq!(failed, [Rule::Bus9, Rule::Cmd16]);
    assert!(noted.contains(&Rule::Rst2));
}

#[test]
fn a_fault_that_no_probe_looks_for_is_found_at_random_and_shrunk() {
    let found = judged(ks0724(), ks0724(), |model, transaction| {
        let registers = model.registers();
        match transaction {
            Transaction::Data(_) if registers.adc && registers.modify_read.is_some() => {
                right(model, Transaction::Data(0))
            }
            _ => right(model, transaction),
        }
    });
    assert_eq!(rules(&found), [vec![Rule::Ram6], vec![]]);
    assert_eq!(found.findings.len(), 1);
    assert!(found.findings[0].transfers().len() <= 10, "{found:?}");
}

#[test]
fn a_dead_data_bit_hides_nothing_else() {
    let found = judged(ks0724(), ks0724(), |model, transaction| match transaction {
        Transaction::Read => right(model, transaction) | 4,
        Transaction::Command(0xB4..=0xB7) => right(model, Transaction::Command(0xB1)),
        _ => right(model, transaction),
    });
    assert_eq!(rules(&found), [vec![Rule::Ram1, Rule::Cmd12], vec![]]);
    assert_eq!(found.findings.len(), 2);
}

#[test]
fn a_setting_that_leaks_into_the_status_is_the_status_s_fault() {
    let found = judged(ks0724(), ks0724(), |model, transaction| {
        let leaks = transaction == Transaction::Status && model.registers().eon;
        right(model, transaction) & !(u8::from(leaks) << 5)
    });
    assert_eq!(rules(&found), [vec![Rule::Bus9], vec![]]);
}

#[test]
fn a_core_that_is_silent_in_reset_neither_passes_nor_fails_there() {
    let silent: Bus = |model, transaction| right(model, transaction) * u8::from(!model.in_reset());
    let found = judged(ks0724(), ks0724(), silent);
    assert!(found.findings.is_empty() && !found.passed.contains(&Rule::Bus10));
    let mut core = Core(
        Controller::of(ks0724(), Ddram::new(ks0724().nearest())),
        silent,
    );
    let Ok(found) = conform(&mut core, ks0724(), true, 1);
    assert!(found.unwrap().findings.iter().any(|it| !it.ruling));
}
