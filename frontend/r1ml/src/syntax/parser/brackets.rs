//! Which brackets go together, so that the parser can look past a group in one step.

use crate::syntax::token::{Lexeme, Token};

pub struct Brackets {
    closers: Vec<u32>,
    /// For each token, how many tokens there are up to the innermost bracket open before it.
    enclosing: Vec<u32>,
}

impl Brackets {
    pub fn of(lexemes: &[Lexeme]) -> Brackets {
        let mut closers: Vec<u32> = (0..lexemes.len() as u32).collect();
        let (mut enclosing, mut open) = (Vec::with_capacity(lexemes.len()), Vec::new());
        for (lexeme, position) in lexemes.iter().zip(0..) {
            enclosing.push(open.last().map_or(0, |opener| opener + 1));
            match lexeme.token {
                Token::Reserved("(" | "{" | "[") => open.push(position),
                Token::Reserved(")" | "}" | "]") => {
                    closers[open.pop().unwrap_or(position) as usize] = position;
                }
                _ => {}
            }
        }
        Brackets { closers, enclosing }
    }

    /// The last token of the group that the token at `position` opens, or else that token itself.
    pub fn closer(&self, position: usize) -> usize {
        self.closers[position] as usize
    }

    /// Whether a bracket that was opened at `start` or later is still open at `position`.
    pub fn is_open_since(&self, start: usize, position: usize) -> bool {
        self.enclosing[position] as usize > start
    }
}
