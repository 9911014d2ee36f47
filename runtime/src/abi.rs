//! Everything that generated code and the runtime must agree on.
//!
//! # Words
//!
//! A word is an integer `n` stored as `2n`, or the address of an object's header plus one. Tagging
//! the pointer rather than the integer makes addition, comparison and remainder single
//! instructions, and the pointer's tag disappears into the offset of each load.
//!
//! # The nursery needs no limit register
//!
//! The nursery is the top of a region of [`NURSERY_SPAN`] bytes that is aligned to twice that. The
//! allocation pointer lives in Cranelift's pinned register and moves up, so it has run out exactly
//! when its [`NURSERY_SPAN`] bit turns on. A word points into the nursery exactly when it agrees
//! with the allocation pointer in every bit above that. Neither test reads memory.

/// The size of a word in bytes.
pub const WORD: usize = 8;

/// What a word adds to the address of an object.
pub const POINTER_TAG: u64 = 1;

/// The size of the region that holds the nursery.
pub const NURSERY_SPAN: u64 = 1 << 26;

/// A word is young when `(word ^ allocation_pointer) & YOUNG_MASK == POINTER_TAG`.
pub const YOUNG_MASK: u64 = !(NURSERY_SPAN - 1) | POINTER_TAG;

/// The word that stands for an integer of 63 bits.
pub const fn int_word(n: i64) -> u64 {
    (n as u64) << 1
}

/// How an object's fields are to be read.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[repr(u8)]
pub enum Kind {
    /// A suspended computation. [`thunk`] describes its states.
    Thunk,
    /// A record or a constructor. The tag is the constructor's index.
    Block,
    /// A code address and captured values. The tag is the arity.
    Closure,
    /// An object of the language itself. The tag is a [`Builtin`].
    Builtin,
    /// An array of raw floats, or of raw bits.
    RawArray,
    /// A number that is not a word. The tag is a [`Number`].
    Number,
    /// Immutable bytes, padded with zeros to a whole word.
    Text,
    /// Mutable bytes, padded likewise. So is an array of narrow integers.
    Bytes,
}

/// The tags of [`Kind::Builtin`].
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[repr(u16)]
pub enum Builtin {
    /// One mutable field.
    Ref,
    /// An exception constructor: its name. Compared by address.
    Tag,
    /// An exception: its constructor and its payload.
    Exception,
    /// A suspension that must be told from its value: its thunk.
    Suspension,
    /// An array of words.
    Array,
}

/// The tags of [`Kind::Number`].
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[repr(u16)]
pub enum Number {
    /// One raw float.
    Float,
    /// An integer of 64 bits.
    Bits,
    /// An integer above any word's: its digits to the base 2⁶⁴, the lowest first and the last not zero.
    Positive,
    /// One below any word's, by its magnitude.
    Negative,
}

/// The first word of an object.
///
/// ```text
///  63        24 23      8 7     4 3    1  0
/// |   fields   |   tag   |  raw  | kind | 0 |
/// ```
///
/// The first `raw` fields are not words, and the collector skips them. The last bit is set only in
/// a forwarding pointer. A small object's header fits the 32-bit immediate of a store. Text has no
/// tag; its length plus seven starts three bits below `fields`, which rounds `fields` up.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[repr(transparent)]
pub struct Header(pub u64);

impl Header {
    /// Where the tag starts, in bytes.
    pub const TAG_OFFSET: usize = 1;
    /// Where the number of fields starts, in bits.
    pub const FIELDS_SHIFT: u32 = 24;
    /// Where the biased length of text starts, in bits.
    pub const BYTES_SHIFT: u32 = Self::FIELDS_SHIFT - 3;
    /// What is added to the length of text.
    pub const BYTES_BIAS: usize = WORD - 1;
    /// The most raw fields that an object of mixed fields can have.
    pub const MAX_RAW: usize = 15;
    /// The most fields that any object can have.
    pub const MAX_FIELDS: usize = (1 << (64 - Self::FIELDS_SHIFT)) - 1;

    /// The header of an object with `fields` fields, of which the first `raw` are not words.
    pub const fn new(kind: Kind, tag: u16, raw: usize, fields: usize) -> Self {
        let low = (kind as u64) << 1 | (raw as u64) << 4 | (tag as u64) << (8 * Self::TAG_OFFSET);
        Self(low | (fields as u64) << Self::FIELDS_SHIFT)
    }

    /// The header of [`Kind::Text`] or [`Kind::Bytes`].
    pub const fn of_bytes(kind: Kind, length: usize) -> Self {
        Self((kind as u64) << 1 | ((length + Self::BYTES_BIAS) as u64) << Self::BYTES_SHIFT)
    }

    /// The object's kind.
    pub const fn kind(self) -> Kind {
        use Kind::*;
        [
            Thunk, Block, Closure, Builtin, RawArray, Number, Text, Bytes,
        ][(self.0 >> 1 & 7) as usize]
    }

    /// The object's tag.
    pub const fn tag(self) -> u16 {
        (self.0 >> (8 * Self::TAG_OFFSET)) as u16
    }

    /// How many words follow the header.
    pub const fn fields(self) -> usize {
        (self.0 >> Self::FIELDS_SHIFT) as usize
    }

    /// The length of text, in bytes.
    pub const fn byte_length(self) -> usize {
        (self.0 >> Self::BYTES_SHIFT) as usize - Self::BYTES_BIAS
    }

    /// How many leading fields are not words.
    pub const fn raw(self) -> usize {
        if self.0 & (Kind::RawArray as u64) << 1 == 0 {
            (self.0 >> 4 & 15) as usize
        } else {
            self.fields()
        }
    }
}

/// The states of a thunk.
///
/// One that waits is laid out as a closure, and its code takes only the thunk. The code first reads
/// what it captured and shrinks the thunk to [`RUNNING`], which lets go of all that. It ends by
/// making it [`DONE`]. The collector replaces each pointer to a thunk that is done by its value.
///
/// A thunk that ends by forcing one that waits takes no stack for that: it becomes [`FORWARDED`] to
/// the other, and jumps to its code. Where the force is in a function that the thunk called last, that
/// function finds from [`frames`] that it would return to a thunk, and returns the other unforced.
///
/// No handler is installed while a thunk runs, so an exception ends every thunk that is running. In a
/// program that catches, a raise finds them by the stack maps and makes each [`FAILED`].
///
/// A tag other than zero marks a *selector*: it holds one word, and only forces field `tag - 1` of
/// that word's value. The collector does the selection once the word is evaluated, so that the other
/// fields can die (Wadler, "Fixing Some Space Leaks with a Garbage Collector").
pub mod thunk {
    use super::{Header, Kind};

    /// The bits of a header's first byte that are clear exactly in a thunk.
    pub const KIND_BITS: u64 = 7 << 1;
    /// Its first field is the code that every thunk has once it has been entered. The second is kept
    /// for the next two states, so a thunk that waits has at least as many.
    pub const RUNNING: Header = Header::new(Kind::Thunk, 0, 2, 2);
    /// Its second field is a thunk that has been entered, and whose outcome it shares.
    pub const FORWARDED: Header = Header::new(Kind::Thunk, u16::MAX, 1, 2);
    /// Its second field is the exception that it raised.
    pub const FAILED: Header = Header::new(Kind::Thunk, 0, 1, 2);
    /// Its one field is its value. No other header starts with a zero byte.
    pub const DONE: Header = Header::new(Kind::Thunk, 0, 0, 1);

    /// What `sheer_settle` finds has become of a thunk that was entered, and has then made of it.
    #[derive(Clone, Copy)]
    #[allow(missing_docs, reason = "each is the state of that name")]
    pub enum Outcome {
        Done,
        Failed,
        Running,
    }
}

/// An active exception handler, in the frame that installed it. `sheer_handler` points to the
/// innermost one. A raise restores the two registers and jumps, with the exception in the first
/// payload register of Cranelift's `try_call`.
#[repr(C)]
pub struct Handler {
    /// The handler that this one hides, or zero.
    pub outer: u64,
    /// The frame pointer to restore.
    pub frame: u64,
    /// The stack pointer to restore.
    pub stack: u64,
    /// The landing pad.
    pub code: u64,
}

/// What the symbol `sheer_registers` holds: the program's registers while the runtime runs, or C
/// that may call back. During such a call of C, `sheer_turn` holds the frame too, and otherwise zero.
#[repr(C)]
pub struct Registers {
    /// The allocation pointer.
    pub next: usize,
    /// The frame pointer of the stub that the program called.
    pub frame: usize,
}

/// What the symbol `sheer_program` holds.
#[repr(C)]
pub struct Program {
    /// The address of the constant objects, which point only to each other.
    pub constants: u64,
    /// Their size in bytes.
    pub constants_size: u64,
    /// The address of the words that hold top-level values.
    pub globals: u64,
    /// How many of those there are.
    pub globals_count: u64,
    /// Whether the program makes thunks, which the collector must then look out for.
    pub has_thunks: u64,
    /// The address of the counters of a program that is being profiled.
    pub counters: u64,
    /// How many of those there are. `SHEER_STATS` prints each that is not zero as `counter_INDEX`.
    pub counters_count: u64,
    /// The address of the function by which the runtime calls a closure, if it needs to.
    pub respond: u64,
}

/// The table of stack maps, which the symbol `sheer_frames` holds as 32-bit numbers.
///
/// The first number is a count of buckets, a power of two. Each bucket follows as a key and the
/// index of a map in this same table, or two zeros. A key is a return address minus the address of
/// `sheer_main`; it is found at [`frames::bucket`] or after it. A map is a count, then that many
/// distances from the frame pointer down to a word that is live. A call with none has no entry.
pub mod frames {
    /// Set in the count of a thunk's last call, whose result may be another thunk.
    pub const AWAITS_THUNK: u32 = 1 << 31;

    /// The first bucket to try for `key`.
    pub const fn bucket(key: u32, buckets: u32) -> u32 {
        ((key.wrapping_mul(0x9E37_79B1) as u64 * buckets as u64) >> 32) as u32
    }
}

/// The source lines of calls, which the symbol `sheer_places` holds. It is empty without `-g`.
///
/// A 32-bit count is followed by that many pairs of 32-bit numbers, and then by texts that each end
/// with a zero byte. A pair is a key as in [`frames`], and the offset of its text.
pub mod places {}

/// What an entry point gives `sheer_call` in place of the index of an export, if it is a callback's.
pub const CALLBACK: usize = usize::MAX;

/// The symbols that a library shares with the others in its program, besides its own exports.
pub const SHARED_SYMBOLS: [&str; 2] = ["sheer_exception", "sheer_last_exception"];

/// What `sheer_equal` answers, besides 0 and 1, when it meets two functions or two suspensions.
pub const INCOMPARABLE: i64 = 2;

/// Reads the value of `SHEER_HEAP_LIMIT` or `SHEER_STACK_LIMIT`: bytes, or `K`, `M` or `G` of them.
pub fn parse_size(text: &[u8]) -> Option<usize> {
    let (digits, shift) = match text.split_last()? {
        (b'K' | b'k', digits) => (digits, 10),
        (b'M' | b'm', digits) => (digits, 20),
        (b'G' | b'g', digits) => (digits, 30),
        _ => (text, 0),
    };
    let number: usize = core::str::from_utf8(digits).ok()?.parse().ok()?;
    number.checked_mul(1 << shift)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_take_a_unit() {
        assert_eq!(parse_size(b"512M"), Some(512 << 20));
        assert_eq!(parse_size(b"4096"), Some(4096));
        for bad in ["", "G", "1.5G", "-1", "2T", "99999999999999G"] {
            assert_eq!(parse_size(bad.as_bytes()), None);
        }
    }

    #[test]
    fn a_header_gives_back_its_parts() {
        let header = Header::new(Kind::Closure, 65_535, 15, 100_000);
        assert_eq!(header.kind(), Kind::Closure);
        assert_eq!((header.tag(), header.raw()), (65_535, 15));
        assert_eq!(header.fields(), 100_000);
        assert_eq!(header.0 & POINTER_TAG, 0);
    }

    #[test]
    fn text_takes_whole_words_and_none_is_scanned() {
        for (length, words) in [(0, 0), (1, 1), (8, 1), (9, 2), (1 << 33, 1 << 30)] {
            let header = Header::of_bytes(Kind::Text, length);
            assert_eq!(header.byte_length(), length);
            assert_eq!((header.fields(), header.raw()), (words, words));
        }
    }
}
