//! Random cases, for what no probe thought of. They use only what the core has so far got right.

use ks07xx_ports::scatter;

use super::oracle::{Known, Oracle};
use super::script::{Kit, Move, Script};

const MOTIFS: usize = 60;

struct Dice {
    seed: u64,
    thrown: u64,
    /// A case keeps to two pages and to a few columns, so that its reads meet its writes.
    pages: [u8; 2],
    column: u8,
}

impl Dice {
    fn below(&mut self, limit: usize) -> usize {
        self.thrown += 1;
        (scatter(self.seed, self.thrown) % limit as u64) as usize
    }

    fn byte(&mut self) -> u8 {
        self.below(256) as u8
    }

    fn page(&mut self) -> u8 {
        let nth = self.below(2);
        self.pages[nth]
    }

    fn column(&mut self) -> u8 {
        let column = self.column + self.below(4) as u8;
        [column, 0x83 - column, column & 3][self.below(5).saturating_sub(2)]
    }

    fn access(&mut self, script: Script, kit: Kit) -> Script {
        match self.below(5) {
            0 | 1 if kit.has_reads => script.reads(1 + self.below(3)),
            2 => script.status(),
            _ => script.data(&[self.byte()]),
        }
    }

    fn motif(&mut self, kit: Kit) -> Script {
        let script = kit.script();
        match self.below(20) {
            0..=2 => script.put(self.page(), self.column(), self.byte()),
            3..=5 => script.scan(self.page(), self.column(), 1 + self.below(4)),
            6 => script.column(self.column()),
            7 => script.page([self.page(), self.byte() & 0xF][self.below(4) / 3]),
            8 => script.cmd(&[[0x10 | self.column() >> 4, self.column() & 0xF][self.below(2)]]),
            9 => script.cmd(&[[0xA0, 0xA1, 0xAE, 0xAF, 0xA4, 0xA5, 0xE2][self.below(7)]]),
            10 | 11 => match [self.byte(), 0x81, 0xAD, 0xA0 | self.byte() & 0xF][self.below(4)] {
                0xE0 => script,
                byte if kit.part.decode(None, byte).takes_operand() => {
                    script.cmd(&[byte, self.byte()])
                }
                byte => script.cmd(&[byte]),
            },
            12 | 13 => {
                let accesses = 0..self.below(6);
                let inside = accesses.fold(script.cmd(&[0xE0]), |it, _| self.access(it, kit));
                match self.below(8) {
                    0 => inside.reset(),
                    1 => inside.cmd(&[0xE2]),
                    _ => inside.cmd(&[0xEE]),
                }
            }
            14 if self.below(3) == 0 => script.reset(),
            _ => self.access(script, kit),
        }
    }
}

/// `start` holds the moves that every case begins with.
pub fn moves(known: &Known, kit: Kit, seed: u64, start: Vec<Move>) -> Vec<Move> {
    let mut dice = Dice {
        seed,
        thrown: 0,
        pages: [0; 2],
        column: 0,
    };
    dice.pages = [9, 2].map(|limit| dice.below(limit) as u8);
    dice.column = [0, 0x80, dice.below(0x81) as u8][dice.below(4).min(2)];
    let mut scripts: Vec<Script> = (0..MOTIFS).map(|_| dice.motif(kit)).collect();
    for page in dice.pages {
        for column in [0, dice.column, 0x80 - dice.column] {
            scripts.push(kit.script().scan(page, column, 6 * kit.bytes()));
        }
    }

    let (mut moves, mut oracle) = (start, Oracle::new(known, None));
    oracle.make_all(&moves);
    for script in scripts {
        let mut ahead = oracle.clone();
        ahead.make_all(&script.moves);
        if !ahead.is_lost() {
            oracle = ahead;
            moves.extend(script.moves);
        }
    }
    moves
}
