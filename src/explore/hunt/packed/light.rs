//! Messages whose words are light on some blocks, from random information sets. None of this proves anything.

use itertools::Itertools;
use num_integer::Integer;

use super::echelon::Echelon;
use super::packing::{Packing, accelerated};
use super::space::Space;
use crate::algebra::Metric;
use crate::algebra::distance::Nanoseconds;

/// No message is tried whose symbols on the information set cost more.
const MAX_COST: usize = 64;

/// A message, with the weight of its word on some of the blocks.
#[derive(Clone, Copy)]
pub(super) struct Weighed<Block> {
    pub weight: u32,
    pub message: Block,
}

/// Takes the light messages.
pub(super) trait Catch<Block> {
    /// Only a lighter message is offered, so 0 ends the search.
    fn limit(&self) -> u32;
    fn offer(&mut self, found: Weighed<Block>);
}

/// The messages of one subcode, by the cost of their symbols on an information set.
pub(super) struct Subcode {
    /// By symbol; 0 for one that is not used.
    costs: Vec<u32>,
    /// How many messages cost at most each amount, up to sign.
    counts: Vec<f64>,
}

/// A multiple of one row.
struct Choice {
    cost: u32,
    /// The index of the first choice of the next row. Those of one row ascend in cost.
    next_row: usize,
    /// Of a message and its negative, only one begins with such a choice.
    may_lead: bool,
}

struct Choices<Block> {
    choices: Vec<Choice>,
    /// The row of each choice.
    rows: Vec<Block>,
    width: usize,
}

/// A sum of choices, while the ways to go on from it are tried.
struct Branch {
    next: usize,
    budget: u32,
}

impl Subcode {
    /// The words that p kills come first: they are the last torsion code, they are few, and often the lightest.
    /// For the Hamming weight no others matter.
    pub(super) fn all<P: Packing>(space: &Space<P>) -> Vec<Self> {
        let socle = space.q / space.p;
        let mut subcodes = vec![Self::new(space, socle)];
        if socle > 1 && space.metric != Metric::Hamming {
            subcodes.push(Self::new(space, 1));
        }
        subcodes
    }

    /// That of the multiples of `divisor`.
    fn new<P: Packing>(space: &Space<P>, divisor: u32) -> Self {
        let weight =
            |symbol: u32| if symbol.is_multiple_of(divisor) { space.symbol_weights[symbol as usize] } else { 0 };
        let unit = (0..space.q).map(weight).fold(0, |common, weight| weight.gcd(&common));
        let costs = (0..space.q).map(|symbol| weight(symbol) / unit).collect_vec();
        let mut counts = vec![0.5; MAX_COST + 1];
        for &(valuation, rows) in space.code_type.blocks() {
            let symbols = costs.iter().step_by(space.p.pow(valuation) as usize);
            let steps = symbols.map(|&cost| cost as usize).filter(|cost| (1..=MAX_COST).contains(cost)).collect_vec();
            for _ in 0..rows {
                for cost in (1..=MAX_COST).rev() {
                    counts[cost] += steps.iter().filter_map(|&step| Some(counts[cost.checked_sub(step)?])).sum::<f64>();
                }
            }
        }
        Self { costs, counts }
    }

    /// Goes through about `words` messages, on as many information sets as that takes.
    pub(super) fn search<P: Packing>(
        &self,
        space: &Space<P>,
        blocks: &[P::Block],
        words: f64,
        catch: &mut impl Catch<P::Block>,
        rng: &mut fastrand::Rng,
    ) -> Nanoseconds {
        let least = self.counts.partition_point(|&count| count < 1.0);
        let budget = (self.counts.partition_point(|&count| count <= words) - 1).max(least).min(MAX_COST);
        let is_complete = self.counts[budget] == self.counts[MAX_COST];
        let elimination = (space.rank() * (space.rank() + 8)) as f64;
        let mut spent = 0.0;
        while spent < words && catch.limit() > 0 {
            let echelon = space.echelon(blocks, rng);
            let lost = echelon.lost_messages(space).collect_vec();
            lost.iter().for_each(|&message| catch.offer(Weighed { weight: 0, message }));
            let choices = self.choices(space, &echelon, &lost, budget as u32);
            // Lost messages add choices that were not counted.
            let most = (2.0 * self.counts[budget]).max(words) as u64;
            let visited = accelerated(
                #[inline(always)]
                || choices.walk(space, budget as u32, most, catch),
            );
            spent += elimination + visited as f64;
            if is_complete {
                break;
            }
        }
        spent * (3.0 + P::COST * (blocks.len() + 1) as f64)
    }

    fn choices<P: Packing>(
        &self,
        space: &Space<P>,
        echelon: &Echelon<P>,
        lost: &[P::Block],
        budget: u32,
    ) -> Choices<P::Block> {
        let mut all = Choices { choices: Vec::new(), rows: Vec::new(), width: echelon.width };
        let cost = |symbol: u32| self.costs[symbol as usize];
        let symbols = (1..space.q).filter(|&symbol| (1..=budget).contains(&cost(symbol)));
        let symbols = symbols.sorted_by_key(|&symbol| cost(symbol)).collect_vec();
        let mut add_row = |row: &[P::Block], pivot: u32| {
            let reached = symbols.iter().filter(|&&symbol| pivot == 1 || symbol.is_multiple_of(pivot));
            let next_row = all.choices.len() + reached.clone().count();
            for &symbol in reached {
                all.choices.push(Choice { cost: cost(symbol), next_row, may_lead: 2 * symbol <= space.q });
                all.rows.extend(row.iter().map(|&block| space.packing.scaled(block, symbol / pivot)));
            }
        };
        for (index, &pivot) in echelon.pivots.iter().enumerate() {
            add_row(echelon.row(index), pivot);
        }
        for &message in lost {
            let mut row = vec![P::ZERO; echelon.width];
            row[0] = message;
            add_row(&row, 1);
        }
        all
    }
}

impl<Block: Copy> Choices<Block> {
    /// Goes through the sums of choices from different rows that cost at most `budget`, and counts them.
    #[inline(always)]
    fn walk<P: Packing<Block = Block>>(
        &self,
        space: &Space<P>,
        budget: u32,
        most: u64,
        catch: &mut impl Catch<Block>,
    ) -> u64 {
        let (packing, width) = (&space.packing, self.width);
        let cheapest = self.choices.iter().map(|choice| choice.cost).min().unwrap_or(1);
        let mut sums = vec![P::ZERO; (budget / cheapest + 2) as usize * width];
        let mut path = vec![Branch { next: 0, budget }];
        let mut visited = 0;
        while let Some(Branch { mut next, budget }) = path.pop() {
            if visited > most || catch.limit() == 0 {
                break;
            }
            let depth = path.len();
            let (head, sum) = sums[depth * width..][..2 * width].split_at_mut(width);
            while let Some(choice) = self.choices.get(next) {
                if choice.cost > budget {
                    next = choice.next_row;
                    continue;
                }
                let row = &self.rows[next * width..][..width];
                next += 1;
                if depth == 0 && !choice.may_lead {
                    continue;
                }
                visited += 1;
                // An iterator's sum might not be inlined, and so lose the population count.
                let mut weight = 0;
                for i in 1..width {
                    weight += packing.weight(packing.add(head[i], row[i]));
                }
                if weight < catch.limit() {
                    let message = packing.add(head[0], row[0]);
                    if weight > 0 || !space.is_void(message) {
                        catch.offer(Weighed { weight, message });
                    }
                }
                if budget - choice.cost >= cheapest {
                    (0..width).for_each(|i| sum[i] = packing.add(head[i], row[i]));
                    path.push(Branch { next, budget });
                    path.push(Branch { next: choice.next_row, budget: budget - choice.cost });
                    break;
                }
            }
        }
        visited
    }
}
