//! The large programs of `benches/large` and `benches/large-lazy`.
//!
//! A template has a start, a module and an end, parted by lines of `%%`. The module is repeated, with
//! its number for `@` and the one before for `#`. In the end, `@` is the last number.

pub fn expand(template: &str, modules: usize) -> String {
    let parts: Vec<&str> = template.split("%%\n").collect();
    let numbered = |part: &str, number: usize| {
        (part.replace('@', &number.to_string())).replace('#', &(number - 1).to_string())
    };
    let middle: String = (1..=modules).map(|one| numbered(parts[1], one)).collect();
    format!("{}{middle}{}", parts[0], numbered(parts[2], modules))
}
