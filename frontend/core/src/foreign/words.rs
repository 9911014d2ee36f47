//! The words of C.

/// The words of a type that do not say how it is passed.
pub const QUALIFIERS: [&str; 4] = ["const", "restrict", "extern", NULLABLE];

/// Clang's word for a pointer that may be null.
pub const NULLABLE: &str = "_Nullable";

/// Those of C23, and of GNU C.
const KEYWORDS: &str = "alignas alignof asm auto bool break case char const constexpr continue \
    default do double else enum extern false float for goto if inline int long nullptr register \
    restrict return short signed sizeof static static_assert struct switch thread_local true \
    typedef typeof typeof_unqual union unsigned void volatile while _Alignas _Alignof _Atomic \
    _BitInt _Bool _Complex _Generic _Imaginary _Noreturn _Static_assert _Thread_local";

/// What the compiler, or the headers that an export's declaration needs, make types or macros of.
const PREDEFINED: &str = "int8_t int16_t int32_t int64_t uint8_t uint16_t uint32_t uint64_t \
    intptr_t uintptr_t ptrdiff_t size_t ssize_t off_t wchar_t FILE NULL EOF BUFSIZ offsetof stdin \
    stdout stderr linux unix";

/// Those that C++ has besides.
const CPP_KEYWORDS: &str = "and and_eq bitand bitor catch char8_t char16_t char32_t class compl \
    concept const_cast consteval constinit co_await co_return co_yield decltype delete \
    dynamic_cast explicit export friend mutable namespace new noexcept not not_eq operator or \
    or_eq private protected public reinterpret_cast requires static_cast template this throw try \
    typeid typename using virtual xor xor_eq";

fn is_among(words: &str, word: &str) -> bool {
    words.split(' ').any(|listed| listed == word)
}

pub fn is_keyword(word: &str) -> bool {
    is_among(KEYWORDS, word)
}

/// Whether a header cannot give something this name.
pub fn is_reserved(word: &str) -> bool {
    is_keyword(word) || is_among(PREDEFINED, word)
}

pub fn is_reserved_in_cpp(word: &str) -> bool {
    is_reserved(word) || is_among(CPP_KEYWORDS, word)
}

pub fn is_name(word: &str) -> bool {
    let is_part = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_';
    word.bytes().all(is_part) && word.starts_with(|first: char| !first.is_ascii_digit())
}

pub fn not_a_name(word: &str) -> String {
    format!("`{}` is not a name in C", word.escape_debug())
}

/// The names and stars of a type.
pub fn words(text: &str) -> Result<Vec<&str>, String> {
    let pieces = text
        .split_inclusive('*')
        .flat_map(|piece| match piece.strip_suffix('*') {
            Some(before) => [before, "*"],
            None => [piece, ""],
        });
    let words: Vec<&str> = pieces.flat_map(str::split_whitespace).collect();
    match words.iter().find(|&&word| word != "*" && !is_name(word)) {
        Some(&"...") => Err("a function with `...` cannot be called: wrap it in C".into()),
        Some(word) => Err(not_a_name(word)),
        None => Ok(words),
    }
}

pub fn spell(words: &[&str]) -> String {
    words.join(" ").replace("* ", "*")
}
