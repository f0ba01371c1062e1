//! From the hunts of a stored session to those of the workbench, and back. Each find is checked on the way in.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use crate::algebra::{CyclicRing, Error, Poly, Result, Twist, Vector};
use crate::explore::hunt::{Find, Finds, HuntLimits, HuntProgress, HuntSpec};
use crate::store::{HuntParameters, Session, SessionHunt, StoredFind};
use crate::tui::context::{HuntPlan, Hunts, KeptHunt};

/// The rings of a hunt's blocks, by their length and twist, so that each is factored once.
type Rings = HashMap<(usize, Twist), CyclicRing>;

/// Takes the hunts out of `session`, but for those that cannot be used. Only a cancelled job is an error.
pub fn take(session: &mut Session, complaints: &mut Vec<String>) -> Result<Hunts> {
    let mut hunts = Hunts::default();
    hunts.plan = session.hunt.take().map(plan_of);
    let mut causes = Vec::new();
    for stored in std::mem::take(&mut session.hunts) {
        let plan = plan_of(stored.parameters.clone());
        let repeated = hunts.of(&plan.spec).map(|_| Error::Invalid("an earlier one has its parameters".to_owned()));
        match plan.spec.validate().err().or(repeated) {
            None => hunts.keep(checked(plan, stored, &mut causes)?),
            Some(cause) => {
                complaints.push(format!("A saved hunt is not shown: {cause}."));
                session.hunts.push(stored);
            }
        }
    }
    if let Some(first) = causes.first() {
        complaints.push(format!("Saved finds not shown: {} ({first}).", causes.len()));
    }
    Ok(hunts)
}

/// Puts them before any that `session` has kept.
pub fn put(session: &mut Session, hunts: &Hunts) {
    session.hunt = hunts.plan.clone().map(parameters_of);
    let stored = |hunt: &KeptHunt| SessionHunt {
        parameters: parameters_of(hunt.plan.clone()),
        tried: hunt.progress.candidates(),
        finds: hunt.rows.iter().map(|find| stored_find(find)).chain(hunt.rejected.iter().cloned()).collect(),
    };
    session.hunts.splice(..0, hunts.kept().iter().map(stored));
}

fn plan_of(parameters: HuntParameters) -> HuntPlan {
    let HuntParameters { base, length, n, twist, code_type, metric, seed, target, time_limit, candidates } = parameters;
    HuntPlan {
        spec: HuntSpec { base, metric, length, n, twist, code_type },
        limits: HuntLimits { seed, candidates, target, time: time_limit, ..HuntLimits::default() },
    }
}

fn parameters_of(HuntPlan { spec, limits }: HuntPlan) -> HuntParameters {
    let HuntSpec { base, metric, length, n, twist, code_type } = spec;
    let HuntLimits { seed, candidates, target, time: time_limit, .. } = limits;
    HuntParameters { base, length, n, twist, code_type, metric, seed, target, time_limit, candidates }
}

/// Adds to `causes` why each find that is left out has failed.
fn checked(plan: HuntPlan, stored: SessionHunt, causes: &mut Vec<Error>) -> Result<KeptHunt> {
    let (mut finds, mut rejected, mut rings) = (Finds::default(), Vec::new(), Rings::new());
    for find in stored.finds {
        match verified(&plan.spec, &find, &mut rings) {
            Ok(find) => _ = finds.offer(find),
            Err(Error::Cancelled) => return Err(Error::Cancelled),
            Err(cause) => {
                causes.push(cause);
                rejected.push(find);
            }
        }
    }
    Ok(KeptHunt::new(plan, HuntProgress::resumed(finds, stored.tried), rejected.into()))
}

fn lies_in(spec: &HuntSpec, find: &StoredFind) -> bool {
    find.n.checked_mul(find.blocks.len()) == Some(spec.length)
        && spec.n.is_none_or(|n| n == find.n)
        && spec.twist.as_ref().map_or(find.twist.is_sign(), |twist| *twist == find.twist)
        && spec.code_type.as_ref().is_none_or(|code_type| *code_type == find.code_type)
}

fn verified(spec: &HuntSpec, stored: &StoredFind, rings: &mut Rings) -> Result<Find> {
    let refuse = |cause: &str| Err(Error::Invalid(cause.to_owned()));
    if !lies_in(spec, stored) {
        return refuse("the code is not among those of its hunt");
    }
    if stored.blocks.iter().any(|block| block.len() > stored.n) {
        return refuse("a block has more than n coefficients");
    }
    let ring = match rings.entry((stored.n, stored.twist.clone())) {
        Entry::Occupied(known) => known.into_mut(),
        Entry::Vacant(place) => place.insert(CyclicRing::twisted(spec.base.clone(), stored.n, &stored.twist)?),
    };
    let residues = spec.base.residues();
    let blocks = stored.blocks.iter().map(|block| Poly::from_ints(residues, block.iter().cloned())).collect();
    let witness = Vector::new(residues, stored.witness.iter().cloned());
    let find = Find::verified(ring, blocks, spec.metric, stored.lower.clone(), stored.upper.clone(), witness)?;
    if *find.code_type() != stored.code_type {
        return refuse("the blocks give a code of another type");
    }
    Ok(if stored.is_exhaustive { find.exhaustive() } else { find })
}

fn stored_find(find: &Find) -> StoredFind {
    let (n, bounds) = (find.ring().n(), find.bounds());
    StoredFind {
        code_type: find.code_type().clone(),
        lower: bounds.lower.clone(),
        upper: bounds.upper.clone(),
        is_exhaustive: find.is_exhaustive(),
        n,
        twist: find.ring().twist().clone(),
        blocks: find.blocks().iter().map(|block| block.to_word(n).iter().map(Into::into).collect()).collect(),
        witness: bounds.witness.iter().collect(),
    }
}
