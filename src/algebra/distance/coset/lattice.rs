//! Lee and Euclidean weight for large q: the points of the Construction A lattice in growing balls round the word.

use std::sync::OnceLock;

use itertools::Itertools;
use num_bigint::{BigInt, BigUint};

use super::costs::Costs;
use super::nearest::Nearest;
use super::{Approach, Swept};
use crate::algebra::code::{Metric, lattice_basis};
use crate::algebra::distance::sweep::Nanoseconds;
use crate::algebra::linear::{Ellipsoid, Point, Ratio, Reduced, Shape, StandardForm, dot};
use crate::algebra::numbers::Vector;
use crate::algebra::runtime::{Result, check_cancelled};

const NODE_COST: Nanoseconds = 20.0;
/// A ball may cost this many times the one before, and the first as much as this many points.
const GROWTH: f64 = 8.0;

pub(super) struct Balls<'a> {
    form: &'a StandardForm,
    lattice: &'a OnceLock<Reduced>,
    costs: &'a Costs,
    /// Known after the first step.
    centre: Option<Centre>,
    /// The last ball that was searched.
    squared_radius: BigUint,
    cost: Nanoseconds,
}

/// A short integer vector that reduces to a word of the coset.
struct Centre {
    point: Point,
    shape: Shape,
}

impl Centre {
    fn ball(&self, squared_radius: &BigUint) -> Ellipsoid<'_> {
        self.shape.ellipsoid(Ratio::whole(squared_radius), Ratio::whole(&BigUint::ONE))
    }
}

impl<'a> Balls<'a> {
    pub fn new(form: &'a StandardForm, lattice: &'a OnceLock<Reduced>, costs: &'a Costs) -> Self {
        Self { form, lattice, costs, centre: None, squared_radius: BigUint::ZERO, cost: costs.point() }
    }

    fn cost_of(&self, centre: &Centre, squared_radius: &BigUint) -> Nanoseconds {
        let nodes = centre.ball(squared_radius).nodes();
        NODE_COST * nodes.iter().sum::<f64>() + nodes[nodes.len() - 1] * self.costs.point()
    }

    /// The ball that settles the search, or a smaller one while that costs far more than the last.
    fn next_ball(&self, centre: &Centre, nearest: &Nearest) -> BigUint {
        let mut ball = self.costs.squared_radius(nearest.below());
        while self.cost_of(centre, &ball) > GROWTH * self.cost {
            let smaller = &ball * 7u32 / 8u32;
            if smaller <= self.squared_radius {
                break;
            }
            ball = smaller;
        }
        ball
    }

    fn round(&self, nearest: &mut Nearest) -> Result<Centre> {
        if self.lattice.get().is_none() {
            let reduced = Reduced::new(lattice_basis(self.form), dot);
            check_cancelled()?;
            self.lattice.get_or_init(|| reduced);
        }
        let reduced = self.lattice.get().expect("it was just made");
        let point = reduced.residue(nearest.error().iter().map(BigInt::from).collect_vec());
        nearest.offer(&Vector::from_ints(&self.costs.ring, point.iter().cloned()));
        Ok(Centre { shape: Shape::of_reduced(reduced, dot, Some(&point)), point })
    }
}

impl Approach for Balls<'_> {
    fn next_cost(&self, nearest: &Nearest) -> Nanoseconds {
        match &self.centre {
            Some(centre) => self.cost_of(centre, &self.next_ball(centre, nearest)),
            None => self.costs.reduction(),
        }
    }

    fn cost_to_finish(&self, nearest: &Nearest) -> Nanoseconds {
        match &self.centre {
            Some(centre) => self.cost_of(centre, &self.costs.squared_radius(nearest.below())),
            None => self.costs.by_lattice(nearest.below()),
        }
    }

    fn step(&mut self, nearest: &mut Nearest) -> Result<Swept> {
        let Some(centre) = &self.centre else {
            self.centre = Some(self.round(nearest)?);
            return Ok(Swept::Rounding);
        };
        let ball = self.next_ball(centre, nearest);
        let visit = |coordinates: &[f64]| {
            let error = centre.point.iter().zip(centre.shape.point(coordinates)).map(|(x, y)| x - y);
            nearest.offer(&Vector::from_ints(&self.costs.ring, error));
        };
        centre.ball(&ball).enumerate(|_| true, visit);
        check_cancelled()?;
        // The Euclidean weight is at most the square of the Lee weight.
        nearest.raise(if self.costs.metric == Metric::Lee { ball.sqrt() } else { ball.clone() } + 1u32);
        self.cost = self.cost_of(centre, &ball);
        self.squared_radius = ball.clone();
        Ok(Swept::Ball { squared_radius: ball })
    }
}
