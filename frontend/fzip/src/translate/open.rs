//! From System F to F-zip. It is compositional: each closed form is sugar for open ones.
//!
//! ```text
//! pack [T] M as exists a. U      exists b => witness [b] (a = T) in (M : U)
//! unpack [a] x = M in N          new a in let x = open [a] M in N
//! ```

use sheer_core::{Program, Term, TermKind, Type, TypeVar, Typing};

use crate::inspect::children;
use crate::rewrite::overwrite;

pub fn expand(program: &mut Program, typing: &Typing) {
    let mut pending = vec![program.body];
    while let Some(term) = pending.pop() {
        if typing.is_projected(term) {
            continue;
        }
        pending.extend(children(program, term));
        let span = program.span(term);
        let expansion = match program[term].clone() {
            TermKind::Pack {
                witnesses,
                value,
                ty,
            } => pack(program, &witnesses, value, ty),
            TermKind::Unpack {
                vars,
                var,
                package,
                body,
            } => {
                let opened = program.term(
                    TermKind::Open {
                        vars: vars.clone(),
                        package,
                    },
                    span,
                );
                let body = program.let_in(var, opened, body, span);
                program.new_in(&vars, body, span)
            }
            _ => continue,
        };
        overwrite(program, term, expansion);
    }
}

fn pack(program: &mut Program, types: &[Type], value: Term, ty: Type) -> Term {
    let kinds: Vec<_> = types
        .iter()
        .filter_map(|&ty| program.types.kind_of(ty))
        .collect();
    let vars: Vec<_> = kinds
        .into_iter()
        .map(|kind| program.fresh_type_var("b", kind))
        .collect();
    let (span, hidden) = (program.span(value), program.types.vars(&vars));
    if program.types.instantiate(ty, &hidden).is_none() {
        // The first witness is itself the `exists` that the second one is for.
        let inner = program
            .types
            .instantiate(ty, &types[..1])
            .expect("the program checks");
        let inner = pack(program, &types[1..], value, inner);
        return pack(program, &types[..1], inner, ty);
    }
    let body = witnesses(program, &vars, types, value, ty);
    program.term(TermKind::Exists { vars, body }, span)
}

/// `witness [b] (a = T) in ... (value : U)`, where `package` is `exists a .... U`.
pub fn witnesses(
    program: &mut Program,
    externals: &[TypeVar],
    types: &[Type],
    value: Term,
    package: Type,
) -> Term {
    let internal = |&var: &TypeVar| program.fresh_type_var("a", program.types.var_kind(var));
    let internals: Vec<_> = externals.iter().map(internal).collect();
    let (span, hidden) = (program.span(value), program.types.vars(&internals));
    let ty = program
        .types
        .instantiate(package, &hidden)
        .expect("it has a binder for each");
    let annotated = program.term(TermKind::Annotate { value, ty }, span);
    (0..externals.len()).rfold(annotated, |body, index| {
        let (external, internal, ty) = (externals[index], internals[index], types[index]);
        program.term(
            TermKind::Witness {
                external,
                internal,
                ty,
                body,
            },
            span,
        )
    })
}
