//! A call, flattened.

use super::{Argument, Dict, Term, TermRef};
use crate::symbols::Global;
use crate::types::Ty;

/// A function that is not itself a call, and all its arguments.
pub struct Spine<'a> {
    pub head: TermRef<'a>,
    pub arguments: Vec<Argument<'a>>,
}

impl<'a> Spine<'a> {
    pub fn global(&self) -> Option<Global> {
        match *self.head {
            Term::Global(global) => Some(global),
            _ => None,
        }
    }

    pub fn types(&self) -> Vec<Ty> {
        let ty = |argument: &Argument| match *argument {
            Argument::Type(ty) => Some(ty),
            _ => None,
        };
        self.arguments.iter().filter_map(ty).collect()
    }

    pub fn dicts(&self) -> Vec<Dict> {
        let dict = |argument: &Argument| match *argument {
            Argument::Dict(dict) => Some(dict),
            _ => None,
        };
        self.arguments.iter().filter_map(dict).collect()
    }

    pub fn values(&self) -> Vec<TermRef<'a>> {
        let value = |argument: &Argument<'a>| match *argument {
            Argument::Value(value) => Some(value),
            _ => None,
        };
        self.arguments.iter().filter_map(value).collect()
    }

    /// Takes off and gives what follows the first `count` values, if there are that many.
    pub fn split_after(&mut self, count: usize) -> Option<Vec<Argument<'a>>> {
        let is_value = |&at: &usize| matches!(self.arguments[at], Argument::Value(_));
        let mut places = (0..self.arguments.len()).filter(is_value);
        let end = match count.checked_sub(1) {
            Some(last) => places.nth(last)? + 1,
            None => places.next().unwrap_or(self.arguments.len()),
        };
        Some(self.arguments.split_off(end))
    }
}
