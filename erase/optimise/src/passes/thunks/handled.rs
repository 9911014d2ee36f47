//! Which functions may run under a handler that must see the first failure in the order written.
//!
//! Without a handler every failure ends the program. Under one, a thunk that runs early may stop or
//! loop in place of an exception that the program would have survived.

use cranelift_entity::EntitySet;
use sheer_ir::analysis::Callees;
use sheer_ir::{Call, Func, Program};

pub fn handled_precisely(program: &Program, callees: &Callees) -> EntitySet<Func> {
    let mut handled = EntitySet::new();
    if program.imprecise {
        return handled;
    }
    let calls = |&func: &Func| program.functions[func].calls().map(|(_, call)| call);
    let mut pending: Vec<&Call> = callees.functions.iter().flat_map(calls).collect();
    pending.retain(|call| call.handler.is_some());
    // What an unknown force or an unknown call may enter, until one has been met.
    let escaping = (callees.functions.iter()).filter(|&&func| callees.escapes(func));
    let (mut thunks, mut closures): (Vec<Func>, Vec<Func>) =
        escaping.partition(|&&func| program.functions[func].is_thunk());
    while let Some(call) = pending.pop() {
        let (known, unknown) = match call.forces {
            true => (callees.thunk(call.callee), &mut thunks),
            false => (callees.direct(call), &mut closures),
        };
        for func in known.map_or_else(|| std::mem::take(unknown), |func| vec![func]) {
            if handled.insert(func) {
                pending.extend(calls(&func));
            }
        }
    }
    handled
}
