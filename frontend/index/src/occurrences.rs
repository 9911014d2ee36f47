//! The names of a program, each with the entity that it means.

use sheer_source::{Sources, Span};

use crate::{Kind, touches};

/// A name in its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Occurrence {
    /// The name, without its qualifier or its parentheses.
    pub span: Span,
    /// The occurrence that stands for what it means: the definition or, for a field that is only
    /// inferred, its first mention. It is [`Span::NONE`] for what is built in.
    pub entity: Span,
    /// What it does with that entity.
    pub role: Role,
    /// What sort of thing that is.
    pub kind: Kind,
    /// Which half it is, if the one word means two things.
    pub pun: Option<Pun>,
}

/// What an occurrence does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    /// It binds the name.
    Definition,
    /// It asks for the name in a signature, which other definitions then match.
    Declaration,
    /// It refers to the name.
    Use,
}

/// A half of `{x}`, which stands for `{x = x}`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Pun {
    /// The `x` before the sign.
    Label,
    /// The `x` after it.
    Variable,
}

/// All the occurrences in a program, in the order of the source.
#[derive(Debug, Default)]
pub struct Occurrences {
    all: Vec<Occurrence>,
    ties: Vec<[Span; 2]>,
}

impl Occurrences {
    /// Keeps those of the `found` whose spans spell their names. The others come from sugar or
    /// macros. The two entities of each of the `ties` must have the same name, as a field and its
    /// declaration in a signature must.
    pub fn new<'n>(
        sources: &Sources,
        found: impl IntoIterator<Item = (&'n str, Occurrence)>,
        ties: impl IntoIterator<Item = (&'n str, [Span; 2])>,
    ) -> Occurrences {
        let narrowed = |name, span| spelling(sources, name, span).unwrap_or(span);
        let written = found.into_iter().filter_map(|(name, occurrence)| {
            Some(Occurrence {
                span: spelling(sources, name, occurrence.span)?,
                entity: narrowed(name, occurrence.entity),
                ..occurrence
            })
        });
        let mut all: Vec<_> = written.collect();
        all.sort_unstable();
        all.dedup_by_key(|one| (one.span, one.entity));
        let tie = |(name, pair): (_, [Span; 2])| pair.map(|span| narrowed(name, span));
        let mut ties: Vec<_> = ties.into_iter().map(tie).collect();
        // A word with two meanings that cannot be written out as two words holds both to one name.
        let is_double =
            |pair: &&[Occurrence]| pair[0].span == pair[1].span && pair[0].pun.is_none();
        let doubles = all.windows(2).filter(is_double);
        ties.extend(doubles.map(|pair| [pair[0].entity, pair[1].entity]));
        Occurrences { all, ties }
    }

    /// Every one of them.
    pub fn all(&self) -> &[Occurrence] {
        &self.all
    }

    /// The pairs of entities that must have the same name.
    pub fn ties(&self) -> &[[Span; 2]] {
        &self.ties
    }

    /// Those that are written at `span`. Only a pun has several.
    pub fn written_at(&self, span: Span) -> &[Occurrence] {
        let start = self.all.partition_point(|one| one.span < span);
        let end = self.all.partition_point(|one| one.span <= span);
        &self.all[start..end]
    }

    /// The one under a cursor. Of a pun, it is the variable.
    pub fn at(&self, offset: u32) -> Option<Occurrence> {
        let after = self.all.partition_point(|one| one.span.start <= offset);
        let nearest = self.all[..after].last()?;
        let here = touches(nearest.span, offset).then(|| self.written_at(nearest.span))?;
        let best = here.iter().rev().max_by_key(|one| one.pun);
        best.copied()
    }

    /// The occurrence that stands for `entity`, unless that is in the library.
    pub fn binder(&self, entity: Span) -> Option<Occurrence> {
        let mut here = self.written_at(entity).iter();
        here.find(|one| one.entity == entity).copied()
    }

    /// `entity` and all that are tied to it, however indirectly.
    pub fn family(&self, entity: Span) -> Vec<Span> {
        let (mut family, mut next) = (vec![entity], 0);
        while let Some(&member) = family.get(next) {
            for pair in self.ties.iter().filter(|pair| pair.contains(&member)) {
                let other = pair[usize::from(pair[0] == member)];
                family.extend((!family.contains(&other)).then_some(other));
            }
            next += 1;
        }
        family
    }
}

/// The part of `span` that is `name`, if the rest is only a qualifier, a tick, or the parentheses
/// or backquotes that turn a name into an operator and back.
pub fn spelling(sources: &Sources, name: &str, span: Span) -> Option<Span> {
    let text = sources.text(span);
    let (before, after) = text.split_at(text.rfind(name).filter(|_| !name.is_empty())?);
    let qualifier = before.trim_start_matches(['(', '`', '\'', ' ']);
    let is_qualifier = qualifier.starts_with(char::is_uppercase)
        && qualifier.ends_with('.')
        && !qualifier.contains(char::is_whitespace);
    let is_closed = after[name.len()..].chars().all(|c| ")` ".contains(c));
    let start = span.start + before.len() as u32;
    let end = start + name.len() as u32;
    ((qualifier.is_empty() || is_qualifier) && is_closed).then_some(Span { start, end })
}
