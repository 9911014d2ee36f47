//! Replacing thunks that are done, and selectors that are ready, by what they stand for.
//!
//! A thunk that is forwarded counts as a selector of the whole. A selector is made to look done, though
//! what it selects may be another thunk. Compiled code never sees that, because a collection visits
//! every pointer to a thunk that it has yet to keep.

use crate::abi::{Header, Kind, thunk};
use crate::standalone::value::{Object, Value};

/// Whether the header of a thunk is that of one which is done, or of a selector.
#[inline]
pub fn may_vanish(header: Header) -> bool {
    header == thunk::DONE || header.tag() != 0
}

/// What `word` stands for. Only the selectors that the collection has `yet_to_keep` are changed.
#[inline]
pub fn shortcut(word: Value, yet_to_keep: impl Fn(Object) -> bool) -> Value {
    let end = follow(word);
    match end.object().map(Object::header) {
        Some(header) if header.kind() == Kind::Thunk && header.tag() != 0 => {
            select_all(word, end, &yet_to_keep)
        }
        _ => end,
    }
}

/// Where a word leads, through copies and through thunks that are done.
#[inline]
fn follow(mut word: Value) -> Value {
    while let Some(next) = step(word) {
        word = next;
    }
    word
}

#[inline]
fn step(word: Value) -> Option<Value> {
    let object = word.object()?;
    let copy = Value(object.header().0 as usize).object();
    let value = || (object.header() == thunk::DONE).then(|| object.field(0));
    copy.map(Value::from).or_else(value)
}

/// Goes on from `end`, and then points each thunk on the way from `start` straight at the result.
fn select_all(mut start: Value, mut end: Value, yet_to_keep: &dyn Fn(Object) -> bool) -> Value {
    while let Some(selector) = end.object().filter(|&object| yet_to_keep(object))
        && let Some(selected) = selected(selector).filter(|&selected| selected != end)
    {
        selector.set_header(thunk::DONE);
        selector.set_field(0, selected);
        end = selected;
    }
    while let (Some(object), Some(next)) = (start.object(), step(start)) {
        // One that has been kept holds a value, and is not on the way to a selector.
        if object.header() == thunk::DONE {
            object.set_field(0, end);
        }
        start = next;
    }
    end
}

/// The field that a thunk selects, if it is a selector and what it selects from is evaluated.
fn selected(selector: Object) -> Option<Value> {
    let header = selector.header();
    if header == thunk::FORWARDED {
        return Some(follow(selector.field(1)));
    }
    let field = header
        .tag()
        .checked_sub(1)
        .filter(|_| header.kind() == Kind::Thunk)?;
    let record = follow(selector.field(1)).object()?;
    (record.header().kind() == Kind::Block).then(|| follow(record.field(usize::from(field))))
}
