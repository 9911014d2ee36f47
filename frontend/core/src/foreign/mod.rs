//! Declarations of C functions, such as `double hypot(double x, double y)`.
//!
//! The declaration alone decides the function's type in Core. Nothing checks it against the C code,
//! so a program that has one is outside the promise of safety.

mod c_type;
mod parse;
mod words;

use std::fmt::{self, Display, Formatter};

use crate::{Operand, Type, Types};
pub use c_type::CType;

/// A C function that the program calls or, if it is `exported`, defines.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Foreign {
    /// Whether the declaration starts with `export`.
    pub exported: bool,
    /// Whether it starts with `pure`, which makes a direct application pure.
    pub is_pure: bool,
    /// Whether it is known, or is declared with `leaf`, never to call back into the program.
    pub is_leaf: bool,
    /// How the function is found.
    pub entity: Entity,
    /// The function's symbol. A pointer's name means nothing, and may be empty.
    pub name: String,
    /// Its parameters. In an export, each [`CType::Buffer`] is followed by its length.
    pub params: Vec<CType>,
    /// Its result.
    pub result: CType,
    /// What each [`CType::Function`] points to. Those of an import are exported, and the reverse.
    pub pointers: Vec<Foreign>,
    /// The declaration, in the words that C takes.
    prototype: String,
    /// The same with the words that only Sheer takes.
    annotated: String,
}

/// What a declaration names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Entity {
    /// `int f(int)`
    Function,
    /// `int (*f)(int)`. An import takes the address first, and an export gives one.
    Pointer,
    /// `&f`, which gives the address of a function or a variable.
    Address,
    /// `T sheer_load(void *)`, which reads C's memory.
    Load,
    /// `void sheer_store(void *, T)`, which writes it.
    Store,
    /// `const char *sheer_text(void *)`, which gives its argument.
    Text,
}

/// The type of a `#foreign`, for each language to write in its own way.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ForeignType {
    /// A type without parts.
    Operand(Operand),
    /// A curried, impure function.
    Function(Vec<ForeignType>, Box<ForeignType>),
}

impl Foreign {
    /// The most parameters that a function may have.
    pub const MAX_PARAMS: usize = 32;

    /// The declaration without `export`, as a header would have it.
    pub fn prototype(&self) -> &str {
        &self.prototype
    }

    /// Whether it defines a function that C knows by name.
    pub fn defines_symbol(&self) -> bool {
        self.exported && self.entity == Entity::Function
    }

    /// How many arguments its `#foreign` takes.
    pub fn arity(&self) -> usize {
        match self.exported {
            true => 1,
            false => usize::from(self.entity == Entity::Pointer) + self.params.len().max(1),
        }
    }

    /// The parameters in Core, of which there is at least one.
    pub fn operands(&self) -> Vec<Operand> {
        self.arguments().into_iter().map(CType::operand).collect()
    }

    /// The type of its `#foreign`: the function itself, or what takes the function to export.
    pub fn ty(&self) -> ForeignType {
        let (mut params, result) = self.signature();
        let function = |params, result| ForeignType::Function(params, Box::new(result));
        let address = (self.entity == Entity::Pointer).then_some(Operand::Int);
        if self.exported {
            let made = ForeignType::Operand(address.unwrap_or(Operand::Unit));
            return function(vec![function(params, result)], made);
        }
        params.splice(..0, address.map(ForeignType::Operand));
        function(params, result)
    }

    fn signature(&self) -> (Vec<ForeignType>, ForeignType) {
        let in_core = |ty| match ty {
            CType::Function(index) => {
                let (params, result) = self.pointers[usize::from(index)].signature();
                ForeignType::Function(params, Box::new(result))
            }
            _ => ForeignType::Operand(ty.operand()),
        };
        let params = self.arguments().into_iter().map(in_core);
        (params.collect(), in_core(self.result))
    }

    /// The parameters but for the lengths of buffers, or else `void`.
    fn arguments(&self) -> Vec<CType> {
        let is_length =
            |index: usize| self.exported && index > 0 && self.params[index - 1] == CType::Buffer;
        let indices = (0..self.params.len()).filter(|&index| !is_length(index));
        match self.params.is_empty() {
            true => vec![CType::Void],
            false => indices.map(|index| self.params[index]).collect(),
        }
    }
}

impl Display for Foreign {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str(&self.annotated)
    }
}

impl Types {
    /// The type of `#foreign`.
    pub(crate) fn foreign(&mut self, ty: &ForeignType) -> Type {
        match ty {
            ForeignType::Operand(operand) => self.operand(*operand),
            ForeignType::Function(params, result) => {
                let params: Vec<Type> = params.iter().map(|param| self.foreign(param)).collect();
                let result = self.foreign(result);
                self.function(&params, result)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Program;

    #[test]
    fn a_declaration_reads_back_as_it_prints() {
        let foreign: Foreign =
            "export  const char*show(unsigned char * data,size_t n, FILE*, unsigned);"
                .parse()
                .unwrap();
        let printed = "export const char *show(unsigned char *data, size_t n, FILE *, unsigned)";
        assert_eq!(foreign.to_string(), printed);
        assert_eq!(
            foreign.operands(),
            [Operand::Bytes, Operand::Int, Operand::Int]
        );
        assert_eq!(printed.parse(), Ok(foreign));
    }

    #[test]
    fn a_type_may_be_spelled_in_any_of_its_ways() {
        let types = |text: &str| {
            text.parse::<Foreign>()
                .map(|one| (one.params, one.result))
                .unwrap()
        };
        assert_eq!(
            types(
                "extern long unsigned f(char const *s, char *const b, signed short int, ptrdiff_t)"
            ),
            types("size_t f(const char *, char *, int16_t, long long int)")
        );
    }

    #[test]
    fn a_declaration_decides_its_type() {
        for (text, expected) in [
            ("long f(void *, uint64_t, char)", "Int -> Int -> Int -> Int"),
            ("leaf *f(int as, int ends[2])", "Int -> Int -> Int"),
            ("pure leaf char *_Nullable f(void)", "{} -> Text"),
            (
                "size_t f(void *p as Bytes, const void * as Text, char *s as Int) as Word64",
                "Bytes -> Text -> Int -> Word64",
            ),
            (
                "off_t f(mode_t mode as Word32, enum e as Int32) as Int64",
                "Word32 -> Int32 -> Int64",
            ),
            (
                "void f(int (*)(char *, int), void (*g as Int)(int), long (*h)(void) as Int64)",
                "(Bytes -> Int) -> Int -> ({} -> Int64) -> {}",
            ),
            ("bool (*)(void)", "Int -> {} -> Bool"),
            ("export float (*f)(double)", "(Float -> Float) -> Int"),
            (
                "export void f(void (*)(char *))",
                "((Bytes -> {}) -> {}) -> {}",
            ),
            ("&stdout", "{} -> Int"),
        ] {
            let (foreign, mut program) = (text.parse::<Foreign>().unwrap(), Program::new());
            let ty = program.types.foreign(&foreign.ty());
            assert_eq!(program.show_type(ty), expected);
            assert_eq!(foreign.to_string(), text);
        }
    }

    #[test]
    fn a_prototype_has_only_what_c_and_its_successor_take() {
        let text =
            "export char *_Nullable f(void *new as Bytes, int n, int (*for)(long x as Int64))";
        assert_eq!(
            text.parse::<Foreign>().unwrap().prototype(),
            "char *f(void *, int n, int (*)(long x))"
        );
    }

    #[test]
    fn what_cannot_be_passed_is_named() {
        let deep = format!("void f({}int{})", "int (*)(".repeat(99), ")".repeat(99));
        for (text, cause) in [
            ("abs", "looks like"),
            ("abs(int)", "type is missing"),
            ("int printf(const char *, ...)", "`...`"),
            ("int f(long double)", "`long double`"),
            ("int f(struct point p)", "`struct point`"),
            ("int f(struct point as Int64)", "`struct point`"),
            ("int f(int); int g(int)", "not a name"),
            ("int *(int)", "no name"),
            ("void sheer_exit(int)", "runtime"),
            ("export void f(char *)", "their count"),
            ("void f(void (*)(char *))", "their count"),
            ("void f(void (*)(char *line, void *context))", "their count"),
            ("export int switch(int)", "reserved in C"),
            ("export int size_t(int)", "reserved in C"),
            ("int f(int as Word64)", "`int` cannot cross as `Word64`"),
            ("void *f(void) as Bytes", "`void *` cannot cross as `Bytes`"),
            ("int f(int as Lazy)", "`Lazy`"),
            ("int f(int (g)(int))", "pointer to a function looks like"),
            ("leaf void f(void (*)(void))", "cannot call back"),
            ("void sheer_load(void *)", "T sheer_load(void *)"),
            ("export int sheer_errno(void)", "runtime"),
            ("&1", "not a name"),
            (&deep, "nested"),
        ] {
            let error = text.parse::<Foreign>().unwrap_err();
            assert!(error.contains(cause), "{text}: {error}");
        }
    }
}
