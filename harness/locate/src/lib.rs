//! Finds the lines of SystemVerilog that could explain a wrong value.
//!
//! It needs the sources, and [`Recording`]s of what went into the design and what should have
//! come out, but no good copy of the design. It interprets the sources itself, and so can try
//! thousands of small edits to the logic behind the wrong value in about a second. The lines whose
//! edits do the most good are the suspects.
//!
//! ```
//! use ks07xx_locate::{Design, Expected, Recording, Sources, locate};
//!
//! let files = [("and.sv", "module gate (input wire a, b, output logic y);
//!   assign y = a || b;
//! endmodule")];
//! let sources = Sources::parse(&files).unwrap();
//! let design = Design::new(&sources, "gate", &[]).unwrap();
//! let mut table = Recording::default();
//! let (a, b, y) = (table.input("a"), table.input("b"), table.check("y", 0));
//! for clock in 0..4u32 {
//!     table.drive(a, (clock & 1).into());
//!     table.drive(b, (clock >> 1).into());
//!     table.expect(y, Expected::all_of((clock == 3).into()));
//!     table.end_clock();
//! }
//! let suspects = locate(&design, &table, &[]).unwrap();
//! assert_eq!(suspects[0].line.to_string(), "and.sv:2");
//! assert_eq!(suspects[0].repair.as_ref().unwrap().edit.to_string(), "`a && b` in place of `a || b`");
//! ```

mod bits;
mod code;
mod cone;
mod design;
mod edits;
mod recording;
mod search;
mod sieves;
mod simulation;
mod syntax;

pub use bits::{Bits, from_bytes};
pub use design::Design;
pub use edits::Edit;
pub use recording::{Expected, Recording};
pub use search::{Suspect, drivers, first_wrong_clock, locate};
pub use sieves::Repair;
pub use syntax::{Line, Sources, Unreadable};
