//! The fixes that add an import or a constraint to a module of X.

use sheer_index::{Class, Token};

use super::{Fault, Fix, quoted};

impl Fault<'_> {
    /// The import goes before the others, or else after the header and the pragmas.
    pub(super) fn missing_import(&self, hint: &str) -> Option<Fix> {
        let module = quoted(hint, "import it from ", "")?;
        let name = quoted(&self.diagnostic.title, "", " is not in scope")?;
        let import = match name.chars().next()? {
            first if first.is_uppercase() || first == ':' => format!("import {module}"),
            first if first.is_alphabetic() || first == '_' => format!("import {module} ({name})"),
            _ => format!("import {module} (({name}))"),
        };
        let (text, code) = (self.file.text(), self.tokens.iter());
        let code: Vec<_> = code.filter(|it| it.class != Class::Directive).collect();
        let keyword = |word| code.iter().position(|it| self.spelling(it) == word);
        let header_end = keyword("where").filter(|_| keyword("module") == Some(0));
        let first = code.get(header_end.map_or(0, |at| at + 1))?;
        let line = self.line_start(first.range.start);
        let indent = &text[line..first.range.start];
        // It does not come between a declaration and the comment on that.
        let mut start = line;
        while start > 0
            && text[self.line_start(start - 1)..]
                .trim_start_matches(['>', ' '])
                .starts_with("--")
        {
            start = self.line_start(start - 1);
        }
        let gap = if self.spelling(first) == "import" {
            ""
        } else {
            "\n"
        };
        let title = format!("Add `{import}`");
        (self.starts_line(first))
            .then(|| Fix::new(title, start..start, format!("{indent}{import}\n{gap}")))
    }

    /// One for each signature above the fault, back to that of its top-level binding.
    pub(super) fn missing_constraint(&self, hint: &str) -> Vec<Fix> {
        let Some(constraint) = quoted(hint, "add ", " to the context of the signature") else {
            return Vec::new();
        };
        let mut fixes = Vec::new();
        let top = self.tokens.first().map_or(0, |first| self.column(first));
        for (at, token) in self.before().iter().enumerate().rev() {
            let line = self.tokens[..=at]
                .iter()
                .rposition(|it| self.starts_line(it))
                .unwrap_or(0);
            let is_name = |it: &Token| {
                matches!(it.class, Class::Name | Class::Operator)
                    || ["(", ")", ",", "where", "let"].contains(&self.spelling(it))
            };
            if self.spelling(token) == "::" && self.tokens[line..at].iter().all(is_name) {
                let column = self.column(&self.tokens[line]);
                fixes.extend(self.constrain(at + 1, column, constraint));
                if column <= top {
                    break;
                }
            }
        }
        fixes
    }

    /// Adds to the context of the type that starts with the token `first`, in an item at `column`.
    fn constrain(&self, mut first: usize, column: usize, constraint: &str) -> Option<Fix> {
        let continues = |it: &&Token| !self.starts_line(it) || self.column(it) > column;
        if self.spelling(self.tokens.get(first)?) == "forall" {
            first += self.tokens[first..]
                .iter()
                .position(|it| self.spelling(it) == ".")?
                + 1;
        }
        let ty: Vec<_> = self.tokens[first..].iter().take_while(continues).collect();
        let head = ty
            .iter()
            .take_while(|it| !["->", "forall"].contains(&self.spelling(it)));
        let arrow = head.into_iter().position(|it| self.spelling(it) == "=>");
        let start = ty.first()?.range.start;
        let (end, text) = match arrow {
            None => (start, format!("{constraint} => ")),
            Some(arrow) => {
                let end = ty[arrow.checked_sub(1)?].range.end;
                let old = &self.file.text()[start..end];
                let listed = old.strip_prefix('(').and_then(|it| it.strip_suffix(')'));
                (end, format!("({}, {constraint})", listed.unwrap_or(old)))
            }
        };
        Some(Fix::new(
            format!("Add `{constraint}` to the signature"),
            start..end,
            text,
        ))
    }

    fn column(&self, token: &Token) -> usize {
        token.range.start - self.line_start(token.range.start)
    }
}
