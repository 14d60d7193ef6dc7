//! The intervals that the timing tables bound.

use ks07xx_model::{AcLimits, Bus, BusTiming, Rule};

macro_rules! limits {
    ($($(#[$doc:meta])* $variant:ident $rule:ident $name:literal $field:ident $buses:pat,)*) => {
        /// One figure of the bus timing table.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Limit {
            $($(#[$doc])* $variant,)*
        }

        impl Limit {
            /// Every limit, in the order of the rules.
            pub const ALL: [Self; [$($name),*].len()] = [$(Self::$variant),*];

            /// The rule that states this limit.
            pub const fn rule(self) -> Rule {
                match self { $(Self::$variant => Rule::$rule,)* }
            }

            /// The limit's name in messages.
            pub const fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            /// Whether `bus` has this limit.
            pub const fn applies_to(self, bus: Bus) -> bool {
                match self { $(Self::$variant => matches!(bus, $buses),)* }
            }

            /// This limit's figure in a timing table.
            pub const fn nanoseconds(self, table: &AcLimits) -> u32 {
                match self { $(Self::$variant => table.$field,)* }
            }
        }
    };
}

limits! {
    /// From a change of RS (or of RW, on the 6800 bus) to a transfer's start.
    RsSetup Ac1 "RS setup" rs_setup Bus::I8080 | Bus::M6800,
    /// From a transfer's end to a change of RS (or of RW, on the 6800 bus).
    RsHold Ac1 "RS hold" rs_hold Bus::I8080 | Bus::M6800,
    /// From one transfer's start to the next one's.
    Cycle Ac2 "cycle" cycle Bus::I8080 | Bus::M6800,
    /// From a write's end to the next start; measured only on a chip that limits it.
    GapAfterWrite Ac2 "gap after a write" gap_after_write Bus::I8080 | Bus::M6800,
    /// From a read's end to the next start; measured only on a chip that limits it.
    GapAfterRead Ac2 "gap after a read" gap_after_read Bus::I8080 | Bus::M6800,
    /// The length of a write.
    WriteWidth Ac3 "write strobe width" write_width Bus::I8080 | Bus::M6800,
    /// The length of a read.
    ReadWidth Ac3 "read strobe width" read_width Bus::I8080 | Bus::M6800,
    /// From a change of DB to a write's end.
    DataSetup Ac4 "data setup" data_setup Bus::I8080 | Bus::M6800,
    /// From a write's end to a change of DB.
    DataHold Ac4 "data hold" data_hold Bus::I8080 | Bus::M6800,
    /// From a read's start to the last change of DB within it.
    ReadAccess Ac5 "read access" access_max Bus::I8080 | Bus::M6800,
    /// From a read's end to a change of DB.
    OutputHold Ac6 "output hold" disable_min Bus::I8080 | Bus::M6800,
    /// From a read's end until DB floats, which only a simulator's trace shows.
    OutputDisable Ac6 "output disable" disable_max Bus::I8080 | Bus::M6800,
    /// From one rise of SCLK to the next, within one selection.
    SclkCycle Ac7 "SCLK cycle" sclk_cycle Bus::Serial,
    /// From a rise of SCLK to its fall, within one selection.
    SclkHigh Ac7 "SCLK high" sclk_high Bus::Serial,
    /// From a fall of SCLK to its rise, within one selection.
    SclkLow Ac7 "SCLK low" sclk_low Bus::Serial,
    /// From a change of RS to a byte's eighth clock.
    SerialRsSetup Ac8 "serial RS setup" serial_rs_setup Bus::Serial,
    /// From a byte's eighth clock to a change of RS.
    SerialRsHold Ac8 "serial RS hold" serial_rs_hold Bus::Serial,
    /// From a change of SID to a rise of SCLK.
    SidSetup Ac9 "SID setup" sid_setup Bus::Serial,
    /// From a rise of SCLK to a change of SID.
    SidHold Ac9 "SID hold" sid_hold Bus::Serial,
    /// From selection to the first rise of SCLK.
    CsSetup Ac10 "serial CS setup" cs_setup Bus::Serial,
    /// From the last rise of SCLK to deselection.
    CsHold Ac10 "serial CS hold" cs_hold Bus::Serial,
    /// The length of a reset pulse.
    ResetLow Ac11 "RESETB low" reset_low _,
}

impl Limit {
    /// Whether the figure is an upper bound; the others are lower bounds.
    #[inline]
    pub const fn is_maximum(self) -> bool {
        matches!(self, Self::ReadAccess | Self::OutputDisable)
    }

    /// Whether the chip, not the MPU, has to meet this limit (AC-5 and AC-6).
    pub const fn is_chip_side(self) -> bool {
        matches!(
            self,
            Self::ReadAccess | Self::OutputHold | Self::OutputDisable
        )
    }
}

/// An interval that only other makers' parts bound. [`Limit`] is released, and cannot grow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Further {
    /// From selection to the strobe that starts a parallel transfer.
    SelectSetup,
    /// From the strobe that ends one to deselection.
    SelectHold,
    /// From the rise of RESETB to the end of the first write.
    ResetWait,
}

impl Further {
    pub(super) const ALL: [Self; 3] = [Self::SelectSetup, Self::SelectHold, Self::ResetWait];

    /// Its name, the limit whose rule and buses it shares, and its figure in nanoseconds.
    pub(super) fn row(self, timing: &BusTiming) -> (&'static str, Limit, u32) {
        match self {
            Self::SelectSetup => ("select setup", Limit::RsSetup, timing.select_setup),
            Self::SelectHold => ("select hold", Limit::RsHold, timing.select_hold),
            Self::ResetWait => ("wait after RESETB", Limit::ResetLow, timing.reset_wait),
        }
    }
}
