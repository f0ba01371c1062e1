//! One code that a hunt has found.

use num_bigint::BigUint;

use crate::algebra::distance::{Bounds, Nanoseconds, Search};
use crate::algebra::{
    BoundName, Code, CodeType, Control, CyclicRing, Error, Ideal, Metric, Poly, Result, Vector, upper_bound,
};
use crate::explore::records::{Marks, RecordTables};

/// The argument for a lower bound that was read from a file.
const AS_SAVED: &str = "as saved";

/// A one-generator quasi-twisted code, with proved bounds on its distance.
///
/// It holds no matrix; [`code`](Self::code) makes that.
#[derive(Clone, Debug, PartialEq)]
pub struct Find {
    ring: CyclicRing,
    blocks: Vec<Poly>,
    code_type: CodeType,
    bounds: Bounds,
    /// The bound that its distance meets.
    optimal_by: Option<BoundName>,
    is_exhaustive: bool,
    /// Under which the engine has searched it.
    pub(super) ceiling: Nanoseconds,
}

pub(super) struct Proved {
    pub find: Find,
    pub effort: Nanoseconds,
}

/// How far the engine is to go with a code.
pub(super) struct Proving<'a> {
    pub metric: Metric,
    /// A lighter word ends the search.
    pub floor: &'a BigUint,
    pub ceiling: Nanoseconds,
    pub threads: usize,
}

impl Find {
    /// The code is R over the annihilator of the `ideal` that its blocks generate, and so has that ideal's type.
    fn new(ideal: &Ideal, blocks: Vec<Poly>, bounds: Bounds) -> Self {
        let (ring, code_type) = (ideal.ring().clone(), ideal.code_type());
        Self { ring, blocks, code_type, bounds, optimal_by: None, is_exhaustive: false, ceiling: 0.0 }
    }

    /// Searches the code of `blocks`, which are not all zero. Calls `tick` about ten times a second.
    pub(super) fn prove(
        ring: &CyclicRing,
        blocks: Vec<Poly>,
        proving: &Proving,
        control: &Control,
        tick: &mut dyn FnMut(),
    ) -> Result<Proved> {
        let ideal = control.attempt(|| Ideal::spanned_by(ring, &blocks))?;
        let code = control.run(|| code_of(&ideal, &blocks))?;
        let search = Search::new(&code, proving.metric).threads(proving.threads);
        let search = search.giving_up_below(proving.floor.clone()).rounds_up_to(proving.ceiling);
        let progress = search.run(control, |_| tick())?.expect("the code is not zero");
        let set_up = 2e5 + 20.0 * (ring.n() * code.length() * ideal.code_type().rank()) as f64;
        let find = Self { ceiling: proving.ceiling, ..Self::new(&ideal, blocks, progress.bounds) };
        Ok(Proved { find, effort: set_up + progress.work })
    }

    /// One that was stored. All is checked that can be without a search: the witness, and that no
    /// [upper bound](upper_bound) lies below `lower`.
    pub(crate) fn verified(
        ring: &CyclicRing,
        blocks: Vec<Poly>,
        metric: Metric,
        lower: BigUint,
        upper: BigUint,
        witness: Vector,
    ) -> Result<Self> {
        let ideal = Ideal::spanned_by(ring, &blocks);
        let code = code_of(&ideal, &blocks)?;
        let bounds = Bounds::verified(&code, metric, lower, upper, witness, AS_SAVED.to_owned())?;
        let bound = upper_bound(ring.base(), metric, code.length(), &ideal.code_type());
        if let Some(bound) = bound.filter(|bound| bound.distance < bounds.lower) {
            let (lower, most) = (&bounds.lower, bound.distance);
            return Err(Error::Invalid(format!("the lower bound {lower} is past the {} bound, {most}", bound.name)));
        }
        Ok(Self::new(&ideal, blocks, bounds).judged(metric))
    }

    /// How it compares with `tables`.
    pub(crate) fn marks(&self, tables: &RecordTables) -> Marks {
        tables.compare(self.length(), &self.code_type, &self.bounds.lower, &self.bounds.upper)
    }

    /// It has p to this power words.
    pub(crate) fn log_size(&self) -> u64 {
        self.code_type.log_size(self.ring.base()).expect("a hunt has a finite a")
    }

    /// Whether its lower bound is a file's word.
    pub(crate) fn is_as_saved(&self) -> bool {
        self.bounds.reason == AS_SAVED
    }

    /// With the name of the bound that it meets, if it meets one.
    pub(super) fn judged(self, metric: Metric) -> Self {
        let bound = |distance: &BigUint| {
            let bound = upper_bound(self.ring.base(), metric, self.length(), &self.code_type)?;
            (bound.distance == *distance).then_some(bound.name)
        };
        let optimal_by = self.bounds.exact().and_then(bound);
        Self { optimal_by, is_exhaustive: self.is_exhaustive || optimal_by.is_some(), ..self }
    }

    /// With the word that no other code of the hunt and of its type is better. An interval is left as it is.
    pub(crate) fn exhaustive(self) -> Self {
        Self { is_exhaustive: self.bounds.exact().is_some(), ..self }
    }

    /// With what a later search of the same code has proved.
    pub(super) fn refined(&self, later: &Self) -> Self {
        let mut bounds = later.bounds.clone();
        bounds.merge(&self.bounds);
        Self { bounds, ..later.clone() }
    }

    /// The ring in which each block lies.
    pub fn ring(&self) -> &CyclicRing {
        &self.ring
    }

    /// The generator, block by block.
    pub fn blocks(&self) -> &[Poly] {
        &self.blocks
    }

    /// n times the number of blocks.
    pub fn length(&self) -> usize {
        self.ring.n() * self.blocks.len()
    }

    /// The code that the shifts of the generator span.
    pub fn code(&self) -> Code {
        Code::quasi_twisted(&self.ring, std::slice::from_ref(&self.blocks)).expect("a hunt is within the limits")
    }

    /// The type of the code.
    pub fn code_type(&self) -> &CodeType {
        &self.code_type
    }

    /// What is proved about its distance, with a witness.
    pub fn bounds(&self) -> &Bounds {
        &self.bounds
    }

    /// The name of a bound by which no linear code of this length and type has a greater distance.
    pub fn optimal_by(&self) -> Option<String> {
        self.optimal_by.map(|name| name.to_string())
    }

    /// Whether it is proved that no code of this type in the hunt's whole space has a greater distance: all were
    /// tried, up to equivalence, or this one is [optimal](Self::optimal_by).
    pub fn is_exhaustive(&self) -> bool {
        self.is_exhaustive
    }
}

/// One block is an ideal, for which the engine has more methods.
fn code_of(ideal: &Ideal, blocks: &[Poly]) -> Result<Code> {
    match blocks {
        [_] => Ok(Code::cyclic(ideal.clone())),
        _ => Code::quasi_twisted(ideal.ring(), &[blocks.to_vec()]),
    }
}
