//! Mistakes that show in the RAM on display at the end.

use super::ledger::SPARE_SEGS;
use super::warning::{Finding, Warning, WarningCode};
use super::{Doctor, Spans, Wired};
use crate::ddram::ICON_PAGE;
use crate::latch::ram_line;
use crate::{Device, Mux, Registers, SEGS};

/// The width of the usual glass.
const USUAL_WIDTH: usize = SEGS - SPARE_SEGS;

/// The bits of each page that are on show.
type Shown = [u8; ICON_PAGE];

/// The settings that decide which RAM line goes to which COM pin.
#[derive(Clone, Copy, Debug)]
pub(super) struct View {
    start_line: u8,
    shl: bool,
}

impl View {
    pub fn of(registers: &Registers) -> Self {
        Self {
            start_line: registers.start_line,
            shl: registers.shl,
        }
    }

    /// Icons are left out: few glasses wire them.
    fn shown_bits(self, duty: Mux, glass: &Wired) -> Shown {
        let mut shown = [0; ICON_PAGE];
        for row in (0..duty.lines() - 1).filter(|&row| glass.has_com(duty.com_pin(row, self.shl))) {
            let line = ram_line(duty, self.start_line, row);
            shown[usize::from(line / 8)] |= 1 << (line % 8);
        }
        shown
    }
}

impl<L: Clone> Doctor<L> {
    fn is_on_show(&self) -> bool {
        let registers = self.controller.registers();
        registers.don && !registers.eon
    }

    /// What is on show, or last was; nothing if RAM may have been written before the stream.
    fn last_shown(&self, glass: &Wired) -> Option<Shown> {
        self.last_shown_at(self.controller.device().mux(), glass)
    }

    fn last_shown_at(&self, duty: Mux, glass: &Wired) -> Option<Shown> {
        let now = self
            .is_on_show()
            .then(|| View::of(self.controller.registers()));
        let view = now.or(self.last_view).filter(|_| !self.mid_stream)?;
        Some(view.shown_bits(duty, glass))
    }

    fn is_filled(&self, shown: &Shown, seg: usize) -> bool {
        (0..ICON_PAGE).all(|page| shown[page] == 0 || self.ledger.filled(page, seg))
    }

    /// The lowest SEG pin at which a glass of this width would show only written RAM.
    fn fit(&self, shown: &Shown, width: usize, first: Option<usize>) -> Option<usize> {
        (0..=SEGS - width)
            .filter(|&start| first.is_none_or(|first| first == start))
            .find(|&start| (start..start + width).all(|seg| self.is_filled(shown, seg)))
    }

    /// The longest of the part's shorter duties at which the glass would show only written RAM.
    fn shorter_duty(&self, glass: &Wired, width: usize) -> Option<Mux> {
        let device = self.controller.device();
        let is_short = glass.most_rows() < u32::from(device.mux().lines() - 1);
        let suits = |&duty: &Mux| {
            let shown = self.last_shown_at(duty, &glass.on_any_coms());
            duty < device.mux()
                && Device::new(device.part(), duty).is_ok()
                && (!is_short || glass.most_rows() < duty.lines().into())
                && shown.is_some_and(|shown| self.fit(&shown, width, None).is_some())
        };
        Mux::ALL.iter().copied().rfind(suits)
    }

    /// Excuses the holes that a clean 128-column driver leaves, if the glass may be that wide.
    pub(super) fn spare_columns(&self, glass: &Wired) -> Option<String> {
        let shown = self.last_shown(glass).filter(|_| glass.end_seg.is_none())?;
        let first = self.fit(&shown, USUAL_WIDTH, glass.first_seg)?;
        let holes = Spans::of(SEGS, |seg| {
            glass.seg_range().contains(&seg) && !self.is_filled(&shown, seg)
        });
        (!holes.is_empty()).then(|| {
            format!(
                "SEG {holes} left unwritten, which suits a {USUAL_WIDTH}-column glass from SEG {first}"
            )
        })
    }

    pub(super) fn stale_adc(&self, glass: &Wired) -> Option<Warning<L>> {
        let at = self.adc_changed.as_ref()?;
        let registers = self.controller.registers();
        let shown = View::of(registers).shown_bits(self.controller.device().mux(), glass);
        let pages = Spans::of(ICON_PAGE, |page| {
            glass.seg_range().any(|seg| {
                self.ledger
                    .misplaced(page, seg, shown[page], registers.adc, self.drawn_since_adc)
            })
        });
        let adc = u8::from(registers.adc);
        let (change, fix) = match self.adc_reset_by {
            Some(reset) => (
                format!("{reset} undid A1"),
                "repeat A1 after the reset".into(),
            ),
            None => (
                format!("ADC became {adc}"),
                format!("move this A{adc} ahead of the drawing"),
            ),
        };
        let finding = Finding {
            code: WarningCode::AdcChangedAfterWrite,
            message: format!(
                "{change}, and what was already in {} was not written again",
                pages.named("page")
            ),
            symptom: "the old picture does not flip, so it is mirrored against anything drawn later",
            fix: fix + ", or redraw everything after it",
        };
        (!pages.is_empty()).then(|| finding.at(at))
    }

    pub(super) fn unwritten_ram(&self, glass: &Wired, end: &L) -> Option<Warning<L>> {
        let shown = self.last_shown(glass)?;
        let (adc, wired) = (self.controller.registers().adc, glass.seg_range());
        let is_hole = |page: usize, seg: usize| {
            shown[page] != 0 && wired.contains(&seg) && !self.ledger.filled(page, seg)
        };

        // Pages with the same holes are named together.
        let holes: [Spans; ICON_PAGE] =
            std::array::from_fn(|page| Spans::of(SEGS, |seg| is_hole(page, seg)));
        let mut places = Vec::new();
        for (page, segs) in holes.iter().enumerate() {
            if !segs.is_empty() && !holes[..page].contains(segs) {
                let pages = Spans::of(ICON_PAGE, |other| holes[other] == *segs).named("page");
                let columns = Spans::of(SEGS, |column| {
                    is_hole(page, if adc { SEGS - 1 - column } else { column })
                });
                places.push(format!(
                    "{} (SEG {segs}) of {pages}",
                    columns.named("column")
                ));
            }
        }

        let width = glass.end_seg.map_or(USUAL_WIDTH, |_| wired.len());
        let (symptom, fix) = match self.fit(&shown, width, None) {
            Some(first) => (
                "stray pixels along an edge, and a shifted picture",
                format!(
                    "the firmware draws from SEG {first} and the glass starts at SEG {}: change the \
                     driver's column offset, or give --first-seg {first} if that is how the glass is wired",
                    wired.start
                ),
            ),
            None => (
                "random pixels, since RAM is arbitrary at power-up and no reset clears it",
                match self.shorter_duty(glass, width) {
                    Some(duty) if glass.most_rows() < duty.lines().into() => format!(
                        "give --duty {duty}: a glass of {} rows is usually strapped for it, and the firmware fills it",
                        glass.most_rows()
                    ),
                    _ if self.data_refused => {
                        "display data came while RESETB was low, and was ignored; draw after the reset".into()
                    }
                    Some(duty) => format!(
                        "give --duty {duty} if the module has {} rows; if not, clear every page on show",
                        duty.lines() - 1
                    ),
                    None => "clear every column and page on show; check the duty and the start line, \
                             and that --size is the glass's".into(),
                },
            ),
        };
        let finding = Finding {
            code: WarningCode::UnwrittenRamShown,
            message: format!(
                "the display shows RAM that was never written: {}",
                places.join("; ")
            ),
            symptom,
            fix,
        };
        let switched_on = self.places.display.as_ref().filter(|_| self.is_on_show());
        (!places.is_empty()).then(|| finding.at(switched_on.unwrap_or(end)))
    }
}
