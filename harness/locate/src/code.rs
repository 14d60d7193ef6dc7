//! What a process is lowered to, and how that runs.

use crate::bits::{Bits, Operator, ones};

/// A position in the array of all values.
pub type Slot = usize;

/// Gives a value that has no bits beyond its width.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    Constant(Bits),
    Slot(Slot),
    /// A memory's first slot, its number of words, and the address.
    Word(Slot, usize, Box<Value>),
    /// The result is masked.
    Binary(Operator, Box<[Value; 2]>, Bits),
    Choice(Box<[Value; 3]>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Code {
    Block(Vec<Code>),
    If(Value, Box<[Code; 2]>),
    Store(Box<Store>),
}

/// Writes some bits of a signal, or of one of its words.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Store {
    pub first: Slot,
    pub words: usize,
    pub word: Value,
    pub shift: Value,
    /// The bits of the value, and those that the signal has.
    pub mask: Bits,
    pub fits: Bits,
    pub value: Value,
    /// Whether it waits for the end of the clock edge.
    pub deferred: bool,
}

/// A slot, the bits to replace, and their new values.
pub type Write = (Slot, Bits, Bits);

impl Value {
    pub const ZERO: Self = Self::Constant(Bits::ZERO);

    pub fn number(value: u32) -> Self {
        Self::Constant(value.into())
    }

    pub fn binary(operator: Operator, a: Self, b: Self, width: u32) -> Self {
        match (&a, &b) {
            (Self::Constant(a), Self::Constant(b)) => {
                Self::Constant(operator.apply(*a, *b) & ones(width))
            }
            _ => Self::Binary(operator, Box::new([a, b]), ones(width)),
        }
    }

    /// `width` bits, from `lowest` up.
    pub fn slice(self, lowest: Self, width: u32) -> Self {
        Self::binary(Operator::Right, self, lowest, width)
    }

    /// The `!` of SystemVerilog.
    pub fn negated(self) -> Self {
        Self::binary(Operator::Equal, self, Self::ZERO, 1)
    }

    pub fn choice(condition: Self, yes: Self, no: Self) -> Self {
        match condition {
            Self::Constant(Bits::ZERO) => no,
            Self::Constant(_) => yes,
            _ => Self::Choice(Box::new([condition, yes, no])),
        }
    }

    /// Its size.
    pub fn nodes(&self) -> usize {
        1 + match self {
            Self::Constant(_) | Self::Slot(_) => 0,
            Self::Word(.., address) => address.nodes(),
            Self::Binary(_, pair, _) => pair.iter().map(Self::nodes).sum(),
            Self::Choice(parts) => parts.iter().map(Self::nodes).sum(),
        }
    }

    /// Most operands are leaves, and are spared a call.
    #[inline(always)]
    pub fn get(&self, values: &[Bits]) -> Bits {
        match self {
            Self::Constant(value) => *value,
            Self::Slot(slot) => values[*slot],
            _ => self.compute(values),
        }
    }

    fn compute(&self, values: &[Bits]) -> Bits {
        match self {
            Self::Constant(value) => *value,
            Self::Slot(slot) => values[*slot],
            Self::Word(first, words, address) => match address.get(values).as_usize() {
                word if word < *words => values[first + word],
                _ => Bits::ZERO,
            },
            Self::Binary(operator, pair, mask) => {
                operator.apply(pair[0].get(values), pair[1].get(values)) & mask
            }
            Self::Choice(parts) => match parts[0].get(values) {
                Bits::ZERO => parts[2].get(values),
                _ => parts[1].get(values),
            },
        }
    }
}

impl Code {
    pub const NOTHING: Self = Self::Block(Vec::new());

    pub fn run(&self, values: &mut [Bits], deferred: &mut Vec<Write>) {
        match self {
            Self::Block(body) => body.iter().for_each(|code| code.run(values, deferred)),
            Self::If(condition, arms) => {
                arms[usize::from(condition.get(values) == 0)].run(values, deferred)
            }
            Self::Store(store) => {
                let (word, shift) = (store.word.get(values).as_usize(), store.shift.get(values));
                if word >= store.words {
                    return;
                }
                let (mut mask, mut value) = (store.mask, store.value.get(values));
                if shift != 0 {
                    [mask, value] = [mask, value].map(|bits| Operator::Left.apply(bits, shift));
                }
                let write = (store.first + word, mask & store.fits, value);
                if store.deferred {
                    deferred.push(write);
                } else {
                    commit(values, write);
                }
            }
        }
    }
}

/// Says whether the slot changed.
#[inline]
pub fn commit(values: &mut [Bits], (slot, mask, value): Write) -> bool {
    let change = (values[slot] ^ value) & mask;
    values[slot] ^= change;
    change != 0
}
