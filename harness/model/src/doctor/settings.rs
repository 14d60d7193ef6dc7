//! Mistakes that show in the registers at the end.

use super::Doctor;
use super::evidence::{Cause, Loss, Need};
use super::warning::{Finding, Warning, WarningCode};
use crate::instruction::gray_name;
use crate::{Instruction, Role};

impl<L: Clone> Doctor<L> {
    /// Where a setting was made, or else the end, unless it may have been made before the stream.
    fn blame<'a>(&self, place: &'a Option<L>, end: &'a L) -> Option<&'a L> {
        place.as_ref().or((!self.mid_stream).then_some(end))
    }

    /// A finding about one setting: as it is if the stream never held the instruction for it, and
    /// otherwise with what became of that instruction in place of its fix.
    fn citing(&self, need: Need, mut finding: Finding, at: &L) -> Warning<L> {
        let Some(loss) = self.evidence.loss(need) else {
            return finding.at(at);
        };
        finding.message = format!("{}: {}", finding.message, loss.story(true));
        finding.fix = loss.fix();
        finding.at(&loss.at)
    }

    pub(super) fn display_mode(&self, end: &L) -> Option<Warning<L>> {
        let registers = self.controller.registers();
        let display_at = self.blame(&self.places.display, end);
        match (registers.don || display_at.is_none(), registers.eon) {
            (true, false) => None,
            (true, true) => {
                let finding = Finding {
                    code: WarningCode::EntireDisplayOn,
                    message: "entire display on (A5) is still in force at the end".into(),
                    symptom: "every pixel is lit, whatever RAM holds",
                    fix: "send A4".into(),
                };
                Some(self.citing(Need::EntireOff, finding, self.places.entire_on.as_ref()?))
            }
            (false, true) => Some(self.power_save(self.places.entire_on.as_ref()?)),
            (false, false) => {
                let message = match (self.evidence.loss(Need::DisplayOn), &self.places.display) {
                    (Some(_), _) => "the display ends up off",
                    (None, Some(_)) => "the display is switched off (AE) and not on again",
                    (None, None) => "the display is never switched on after reset",
                };
                let finding = Finding {
                    code: WarningCode::DisplayOff,
                    message: message.into(),
                    symptom: "a blank screen",
                    fix: "send AF once the picture is written".into(),
                };
                Some(self.citing(Need::DisplayOn, finding, display_at?))
            }
        }
    }

    /// Waking takes two instructions, and each has its own story.
    fn power_save(&self, at: &L) -> Warning<L> {
        let losses = [Need::EntireOff, Need::DisplayOn].map(|need| self.evidence.loss(need));
        let is_mishap = |loss: &&Loss<L>| !matches!(loss.cause, Cause::UndoneBy(_));
        let mishap = losses.into_iter().flatten().find(is_mishap);
        let mut message = format!(
            "the chip ends in {}: the display is off and entire display on (A5) is set",
            if self.controller.asleep() {
                "sleep"
            } else {
                "standby"
            }
        );
        for loss in losses.into_iter().flatten() {
            let here = mishap.is_some_and(|mishap| mishap.byte == loss.byte);
            message += &format!("; {}", loss.story(here));
        }
        let fix = match losses {
            [None, None] => "send A4, then AF".into(),
            [a4, af] => {
                let fix =
                    |loss: Option<&Loss<L>>, byte| loss.map_or(format!("add {byte}"), Loss::fix);
                format!("to wake it, {}; and {}", fix(a4, "A4"), fix(af, "AF"))
            }
        };
        let finding = Finding {
            code: WarningCode::PowerSave,
            message,
            symptom: "a blank screen, with the power circuits stopped",
            fix,
        };
        finding.at(mishap.map_or(at, |loss| &loss.at))
    }

    pub(super) fn power(&self, end: &L) -> Option<Warning<L>> {
        if self.controller.config().role == Role::Slave {
            return None;
        }
        let has_vout = self.part().row().power.vout_max.is_some();
        let was_sent = self.evidence.loss(Need::Power).is_some();
        let message = match (self.controller.registers().power, &self.places.power) {
            (_, None) if was_sent => "the power circuits end up off".into(),
            (_, None) => "the power circuits are never switched on after reset".into(),
            (0b000, _) if self.powered => {
                "the power circuits are switched off (28) and not on again".into()
            }
            (0b011, _) if has_vout => return None,
            (0b111 | 0b001 | 0b000, _) => return None,
            (bits, _) => format!(
                "power control ends as {:02X} ({})",
                0x28 | bits,
                Instruction::Power(bits)
            ),
        };
        let finding = Finding {
            code: WarningCode::PowerOff,
            message,
            symptom: "a blank screen, unless the board supplies the missing LCD voltages",
            fix: match has_vout {
                true => "send 2F; or 2B with an external VOUT, 29 with an external V0, 28 with all external",
                false => "end with 2F; this part has no VOUT pin to take the converter's place",
            }
            .into(),
        };
        Some(self.citing(Need::Power, finding, self.blame(&self.places.power, end)?))
    }

    pub(super) fn v0(&self, end: &L) -> Option<Warning<L>> {
        let (part, registers, places) = (self.part(), self.controller.registers(), &self.places);
        let (resistor, volume) = (registers.resistor, registers.volume);
        let (v0, range) = (part.v0_set_point(resistor, volume), part.v0_range());
        let regulating =
            self.controller.config().role != Role::Slave && registers.power & 0b010 != 0;
        if self.mid_stream || !regulating || range.contains(&v0) {
            return None;
        }
        let (change, symptom) = match v0 > *range.end() {
            true => (
                "lower",
                "a dark screen, and a voltage that wears the chip and the glass",
            ),
            false => ("raise", "a blank or very faint screen"),
        };
        let finding = |fix: String| Finding {
            code: WarningCode::V0OutOfRange,
            message: format!(
                "resistor ratio {resistor} and volume {volume} set V0 to {v0:.2} V; the {part} needs {:.1} to {:.1} V",
                range.start(),
                range.end()
            ),
            symptom,
            fix,
        };
        if let Some(at) = &places.resistor {
            let fix = format!("{change} the resistor ratio (20 to 27) or the volume (81 xx)");
            return Some(self.citing(Need::Volume, finding(fix), at));
        }
        // Every resistor select is also a fair volume.
        let loss = self.evidence.loss(Need::Resistor);
        let as_volume = loss.filter(|loss| loss.cause == Cause::OperandOf(0x81));
        let aside = as_volume.map_or(String::new(), |loss| format!("; {}", loss.story(false)));
        Some(match &places.stray_column {
            _ if loss.is_some() && as_volume.is_none() => self.citing(Need::Resistor, finding(String::new()), end),
            Some((bits, at)) => {
                finding(format!("1{bits} sets the column; if it is meant as the resistor ratio, make it 2{bits}")).at(at)
            }
            None => finding(format!(
                "add a resistor ratio (20 to 27), unless the board has its own resistors (INTRS low){aside}"
            ))
            .at(places.volume.as_ref().or(places.power.as_ref()).unwrap_or(end)),
        })
    }

    /// The gray levels whose palette entries in the cycle pass a test, by name.
    fn gray_levels(&self, wrong: impl Fn(&[u8]) -> bool) -> Option<String> {
        let registers = self.controller.registers();
        let frames = usize::from(registers.gray_mode.frames);
        let levels = (0..)
            .zip(&registers.palette)
            .filter(|(_, entries)| wrong(&entries[..frames]));
        let names: Vec<_> = levels.map(|(level, _)| gray_name(level)).collect();
        (!names.is_empty()).then(|| names.join(", "))
    }

    /// M inverts each frame, so in a cycle of four a frame always has the same polarity.
    pub(super) fn gray_dc(&self) -> Option<Warning<L>> {
        let width = |entry| self.controller.registers().gray_mode.width(entry);
        let levels = self.gray_levels(|entries| {
            matches!(*entries, [a, b, c, d] if width(a) + width(c) != width(b) + width(d))
        })?;
        let finding = Finding {
            code: WarningCode::GrayDc,
            message: format!(
                "the pulse widths of frames 1 and 3 do not add up to those of 2 and 4 for {levels}"
            ),
            symptom: "DC on every column that shows such a pixel, which causes image sticking and ages the glass",
            fix: "make the two sums equal, or use the 3-frame cycle (F4 to F7)".into(),
        };
        Some(finding.at(self.places.gray.as_ref().filter(|_| !self.mid_stream)?))
    }

    pub(super) fn gray_widths(&self) -> Option<Warning<L>> {
        let steps = self.controller.registers().gray_mode.steps;
        let levels = self.gray_levels(|entries| entries.iter().any(|&entry| entry > steps))?;
        let finding = Finding {
            code: WarningCode::GrayWidthTooLarge,
            message: format!("a pulse width exceeds the line's {steps} steps for {levels}"),
            symptom: "such a width counts as 0, so dark pixels come out light",
            fix: format!("set widths of at most {steps} (F8 to FF), or use 15 steps (F3 or F7)"),
        };
        let at = self.places.gray.as_ref().filter(|_| !self.mid_stream)?;
        Some(self.citing(Need::Palette, finding, at))
    }
}
