//! The order of the group that some monomial maps generate (Schreier and Sims).

use std::collections::{BTreeMap, HashSet};

use num_bigint::BigUint;

use super::Monomial;
use crate::algebra::runtime::{Result, cancellation_point, check_cancelled, invalid, too_large};

/// The diagonal maps are listed, and may have this many entries together.
const MAX_DIAGONAL_ENTRIES: usize = 1 << 22;
/// Transversals for more coordinates than this take too much memory.
const MAX_LENGTH: usize = 1024;

/// The order of the group that `generators` generate, with the scalar matrices divided out.
///
/// Over the p-adic integers, maps that agree to the precision count as equal.
///
/// # Errors
///
/// [`Invalid`](crate::algebra::Error::Invalid) if the maps act on different spaces.
/// [`TooLarge`](crate::algebra::Error::TooLarge) past length 1024, or if they generate too many diagonal maps
/// to list.
pub fn projective_order(generators: &[Monomial]) -> Result<BigUint> {
    let Some(first) = generators.first() else { return Ok(BigUint::ONE) };
    let (ring, length) = (first.factors().ring(), first.images().len());
    if generators.iter().any(|g| g.images().len() != length || g.factors().ring() != ring) {
        invalid!("the maps do not all act on the same space");
    }
    if length > MAX_LENGTH {
        too_large!("group orders are limited to length {MAX_LENGTH}");
    }
    let identity = Monomial::affine(ring, 0, length, 1, 0);
    let levels =
        (0..length).map(|point| Level { generators: Vec::new(), transversal: [(point, identity.clone())].into() });
    let mut chain = Chain { levels: levels.collect(), diagonals: HashSet::new() };
    generators.iter().for_each(|g| chain.add(0, g.clone()));

    // What fixes every point is the normal closure of the diagonal maps that sifting left over.
    let (mut kernel, mut frontier) = (HashSet::from([identity.clone()]), vec![identity]);
    while let Some(d) = frontier.pop() {
        check_cancelled()?;
        let products = chain.diagonals.iter().map(|other| d.then(other));
        for next in
            products.chain(generators.iter().map(|g| g.inverse().then(&d).then(g))).map(|next| next.normalized())
        {
            frontier.extend(kernel.insert(next.clone()).then_some(next));
        }
        if kernel.len() * length > MAX_DIAGONAL_ENTRIES {
            too_large!("these maps generate more than {} diagonal maps, too many to list", kernel.len());
        }
    }
    Ok(chain
        .levels
        .iter()
        .map(|level| level.transversal.len())
        .fold(kernel.len().into(), |order: BigUint, orbit| order * orbit))
}

/// The maps that fix the points before this level's own.
struct Level {
    generators: Vec<Monomial>,
    /// For each point of the orbit, a map that takes the level's own point there.
    transversal: BTreeMap<usize, Monomial>,
}

struct Chain {
    levels: Vec<Level>,
    diagonals: HashSet<Monomial>,
}

impl Chain {
    /// Whether the permutation of `g` is known from `level` on. If so, notes the diagonal map left over.
    fn sifts(&mut self, level: usize, g: &Monomial) -> bool {
        let mut rest = g.clone();
        for point in level..self.levels.len() {
            if rest.images()[point] != point {
                let Some(known) = self.levels[point].transversal.get(&rest.images()[point]) else { return false };
                rest = rest.then(&known.inverse());
            }
        }
        self.diagonals.insert(rest.normalized());
        true
    }

    /// Adds `g`, which fixes the points before `level`, and all Schreier generators that it brings.
    fn add(&mut self, level: usize, g: Monomial) {
        if self.sifts(level, &g) {
            return;
        }
        let mut pending: Vec<Monomial> = self.levels[level].transversal.values().map(|known| known.then(&g)).collect();
        self.levels[level].generators.push(g);
        while let Some(map) = pending.pop() {
            cancellation_point();
            let Level { generators, transversal } = &mut self.levels[level];
            if let Some(known) = transversal.get(&map.images()[level]) {
                let schreier = map.then(&known.inverse());
                self.add(level + 1, schreier);
            } else {
                pending.extend(generators.iter().map(|generator| map.then(generator)));
                transversal.insert(map.images()[level], map);
            }
        }
    }
}
