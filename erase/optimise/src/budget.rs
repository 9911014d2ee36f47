//! What bounds the copying of code.
//!
//! Whether a copy is worth making depends only on the call that it is for. To keep the sum linear,
//! each call of the source has an account of its own, which also pays for the calls that arrive with
//! what is copied there. So a call that runs away exhausts its account, and nobody else's.

use cranelift_entity::PrimaryMap;
use sheer_ir::Account;

/// How much an account pays for copies that specialise, beyond the first.
const FOR_SPECIALISING: usize = 6000;
/// How much it pays for copies that only save a call, and again for each that specialises.
const FOR_CALLS: usize = 96;

/// What a copy is good for.
#[derive(Clone, Copy)]
pub enum Gain {
    /// It will be simplified with what is known of its arguments, or show its caller what it makes.
    Specialises,
    SavesCall,
}

/// The accounts, and what is left in each for either gain.
#[derive(Default)]
pub struct Budget {
    balances: PrimaryMap<Account, [usize; 2]>,
}

impl Budget {
    /// Takes `size` from a call's account, if it has that much. It gets one if it has none.
    pub(crate) fn spend(&mut self, account: &mut Option<Account>, gain: Gain, size: usize) -> bool {
        let open = || self.balances.push([FOR_SPECIALISING + size, FOR_CALLS]);
        let account = *account.get_or_insert_with(open);
        let [specialising, calls] = &mut self.balances[account];
        match gain {
            Gain::Specialises if size <= *specialising => {
                *specialising -= size;
                *calls += FOR_CALLS.min(2 * size);
            }
            Gain::SavesCall if size <= *calls => *calls -= size,
            _ => return false,
        }
        true
    }
}
