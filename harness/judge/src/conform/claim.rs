//! The statements of the specification that reads can show, each small enough to be wrong alone.

use ks07xx_model::{Instruction, Part, Rule, Unclear};

/// What a reset acts on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Field {
    Adc,
    Display,
    Page,
    Column,
    Mode,
    /// A due operand that the sheet's list of resets names.
    Operand,
    OtherOperand,
    Ram,
}

/// Something on which an expected bit rests. Of those behind a wrong bit, the last in this order is
/// the least usual, and so the first suspect.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Claim {
    StatusBit(u8),
    DataBit(u8),
    WindowBit(u8),
    Dummy,
    /// What RESETB does.
    Hard(Field),
    Half,
    PageAlone,
    /// By opcode.
    Column(u8),
    Page(u8),
    /// By page.
    Cells(u8),
    /// By column, from 128 on.
    Edge(u8),
    /// By the number of bits that carry.
    WriteMoves(u8),
    ReadMoves(u8),
    Reaches,
    Mixed,
    StatusAlone,
    Quiet,
    Opcode(u8),
    Saving,
    Mirror,
    Beyond,
    NoPage,
    Stop,
    StopPoint,
    Wrap,
    ReadStays,
    WriteInMode,
    Leaves,
    Returns,
    /// What `E2` does.
    Soft(Field),
    Pulse,
    InReset,
    Deaf,
    // The rest are rulings on every part.
    Holder,
    IconBits,
    Outside,
    CountsOffPage,
    Replaces,
    WrapPage,
    InMode,
    Again,
    Stray,
    Between,
}

impl Claim {
    /// Whether this is the project's decision, and not the datasheet's word.
    pub fn is_ruling(self, part: Part) -> bool {
        let unclear = |what| part.leaves_unclear(what);
        match self {
            Self::Opcode(0xAC) if unclear(Unclear::OpcodeAc) => true,
            Self::Opcode(byte) => match part.decode(None, byte).instruction() {
                Instruction::Test(_) => true,
                Instruction::Undefined(_) => unclear(Unclear::UndefinedOpcodes),
                _ => false,
            },
            Self::Stop => unclear(Unclear::Wrapping),
            Self::Soft(Field::Mode) => unclear(Unclear::ModifyReadAfterE2),
            Self::Soft(Field::Adc | Field::Display) => unclear(Unclear::SettingsAfterE2),
            Self::InReset => unclear(Unclear::StatusInReset),
            Self::Hard(field) => field == Field::OtherOperand,
            _ => self >= Self::Holder,
        }
    }

    /// Its rule, and what it says. Claims that say the same are reported as one.
    #[rustfmt::skip]
    pub fn statement(self, part: Part) -> (Rule, &'static str) {
        use {Claim::*, Rule::*};
        match self {
            StatusBit(6) => (Bus9, "Status bit 6 gives the SEG direction that A0 and A1 set."),
            StatusBit(5) => (Bus9, "Status bit 5 tells whether the display is on."),
            StatusBit(_) => (Bus9, "Outside reset, status bits 7, 4 and 3 to 0 are 0."),
            InReset => (Bus9, "The status shows that RESETB is low."),
            StatusAlone => (Bus9, "No setting but ADC and display on shows in the status."),
            Quiet => (Bus9, "A status read changes nothing."),
            Deaf => (Bus10, "Nothing but a status read is taken while RESETB is low."),
            Dummy => (Bus11, "After the address is set, one read is a dummy and the next gives the byte there."),
            Holder => (Bus12, "A dummy read gives the byte last written, of any kind, or 0 after RESETB."),
            DataBit(_) | WindowBit(_) => (Ram1, "RAM keeps each bit of a byte as it was written."),
            Cells(8) => (Ram1, "Page 8 keeps bit 0 of each column, for the icon line."),
            Cells(_) => (Ram1, "Pages 0 to 7 keep a byte at every address."),
            IconBits => (Ram1, "Bits 7 to 1 of page 8 read as 0."),
            WriteMoves(0) | ReadMoves(0) if part.is_gray() => (Gray1, Gray1.sentence()),
            WriteMoves(_) => (Ram2, "The column goes up by one after each data write."),
            ReadMoves(_) => (Ram2, "The column goes up by one after each data read."),
            Mixed => (Ram2, "Reads and writes move one column counter, and a dummy read counts too."),
            Edge(_) => (Ram3, "RAM goes on to column 83 (hex)."),
            Reaches => (Ram3, "The column counts all the way to 83 (hex)."),
            Stop => (Ram3, "At the end of a page the column stops; it does not wrap, and the page stays."),
            StopPoint => (Ram3, "The column stops at the first address that has no RAM."),
            Replaces => (Ram3, "The column stays on the last one, so further writes replace it."),
            Wrap => (Ram3, "With wrap-around on, the column goes from 83 (hex) to 0."),
            WrapPage => (Ram3, "With both wrap-around bits on, the page moves on as the column wraps."),
            Beyond => (Ram4, "A write to a column past the last is lost."),
            NoPage => (Ram4, "A write to pages 9 to 15 is lost."),
            Outside => (Ram4, "A read outside the RAM fetches 0."),
            CountsOffPage => (Ram4, "The column counts on pages 9 to 15 as on any other."),
            Mirror => (Ram5, "After A1, column c is the RAM of SEG 131-c, for reads and writes alike."),
            Opcode(0xE0 | 0xEE) => (Ram6, "E0 and EE enter and leave modify-read, and change nothing else."),
            ReadStays => (Ram6, "In modify-read, a read does not move the column."),
            WriteInMode => (Ram6, "In modify-read, a write still moves the column."),
            Returns => (Ram6, "EE returns to the column at which E0 came."),
            Leaves => (Ram6, "After EE, reads move the column again."),
            InMode => (Ram6, "Other instructions work in modify-read, and do not end it."),
            Again => (Ram6, "A second E0 remembers the column anew."),
            Stray => (Ram6, "EE does nothing outside modify-read."),
            Hard(Field::Ram) => (Ram7, "RAM survives RESETB."),
            Soft(Field::Ram) => (Ram7, "RAM survives E2."),
            Column(_) => (Cmd1, "00 to 0F set the low four bits of the column, and 10 to 1F the high four."),
            Half => (Cmd1, "Setting one half of the column leaves the other half as it stands."),
            Page(_) => (Cmd12, "B0 to BF set all four bits of the page."),
            PageAlone => (Cmd12, "Setting the page leaves the column alone."),
            Between => (Cmd15, "Data transfers and status reads leave an operand due."),
            Saving => (Pwr1, "In power save, RAM and registers keep their contents and can be accessed."),
            Hard(Field::Adc) => (Rst1, "RESETB sets the SEG direction to normal."),
            Hard(Field::Display) => (Rst1, "RESETB switches the display off."),
            Hard(Field::Page) => (Rst1, "RESETB sets the page to 0."),
            Hard(Field::Column) => (Rst1, "RESETB sets the column to 0."),
            Hard(Field::Mode) => (Rst1, "RESETB ends modify-read."),
            Hard(Field::Operand) => (Rst1, "After RESETB, the operand of 81 or AD is no longer due."),
            Hard(Field::OtherOperand) => (Rst1, "After RESETB, no operand is due."),
            Pulse => (Rst1, "After RESETB the chip works as it did after power-up."),
            Soft(Field::Page) => (Rst2, "E2 sets the page to 0."),
            Soft(Field::Column) => (Rst2, "E2 sets the column to 0."),
            Soft(Field::Mode) => (Rst2, "E2 ends modify-read."),
            Soft(_) if self.is_ruling(part) => (Rst2, "E2 resets every register, as RESETB does."),
            Soft(Field::Adc) => (Rst2, "E2 leaves the SEG direction alone."),
            Soft(_) => (Rst2, "E2 leaves the display on."),
            Opcode(0xE2) => (Rst2, "E2 is one byte, after which the chip takes transfers as before."),
            Opcode(byte) => of_opcode(part, byte),
        }
    }
}

fn of_opcode(part: Part, byte: u8) -> (Rule, &'static str) {
    let decoded = part.decode(None, byte);
    let rule = match byte {
        0xAC | 0xAD => Rule::Cmd10,
        _ => decoded.instruction().rule(),
    };
    let says = match decoded.instruction() {
        _ if decoded.takes_operand() => {
            "This instruction takes the next instruction byte as its operand, whatever that is."
        }
        Instruction::Adc(_) => "A0 and A1 set the SEG direction, and nothing else.",
        Instruction::DisplayOn(_) => "AE and AF switch the display off and on, and nothing else.",
        Instruction::Test(_) | Instruction::Undefined(_) => Rule::Cmd16.sentence(),
        _ => "This instruction is one byte, and leaves the address, the status and RAM alone.",
    };
    (rule, says)
}
