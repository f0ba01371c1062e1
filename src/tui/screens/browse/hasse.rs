//! The shape of a small lattice: its ideals by level, and where each one stands.

use crate::algebra::{CyclicRing, Filter, Ideal, IdealList};
use crate::notation::Style;

/// No screen has room for more ideals than this.
const MAX_IDEALS: u32 = 256;

/// The ideals by level: R is on top and covers are one level apart.
pub struct Hasse {
    levels: Vec<Vec<Node>>,
    label_width: usize,
}

pub struct Node {
    pub ideal: Ideal,
    pub label: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    pub level: usize,
    /// From the left.
    pub index: usize,
}

impl Hasse {
    /// The diagram, unless the ring has too many ideals.
    pub fn new(ring: &CyclicRing) -> Option<Self> {
        // Each component has two ideals at least. That rules out a long ring before it is counted.
        if ring.factors().len() > MAX_IDEALS.ilog2() as usize || ring.ideal_count()? > MAX_IDEALS.into() {
            return None;
        }
        let mut levels: Vec<Vec<Node>> = (0..=Ideal::zero(ring).level()?).map(|_| Vec::new()).collect();
        // Each component pulls its own way, as in a drawing of a cube, which keeps edges short.
        let pull = |ideal: &Ideal| -> usize {
            ideal.parts().enumerate().map(|(i, part)| i * part.level().unwrap_or(0) as usize).sum()
        };
        for ideal in IdealList::new(ring, &Filter::default(), 0).ok()?.iter() {
            let level = &mut levels[ideal.level()?];
            let index = level.partition_point(|node| pull(&node.ideal) < pull(&ideal));
            level.insert(index, Node { label: Style::new(true).ideal_label(&ideal), ideal });
        }
        let label_width = levels.iter().flatten().map(|node| node.label.len()).max()?;
        Some(Self { levels, label_width })
    }

    pub fn levels(&self) -> &[Vec<Node>] {
        &self.levels
    }

    pub fn place(&self, ideal: &Ideal) -> Option<Place> {
        let level = ideal.level()?;
        Some(Place { level, index: self.levels.get(level)?.iter().position(|node| node.ideal == *ideal)? })
    }

    /// Half-steps from the middle of the diagram.
    pub fn offset(&self, Place { level, index }: Place) -> isize {
        2 * index as isize + 1 - self.levels[level].len() as isize
    }

    /// The half-steps that the edge between two ideals goes sideways.
    pub fn slant(&self, from: &Ideal, to: &Ideal) -> Option<usize> {
        Some(self.offset(self.place(from)?).abs_diff(self.offset(self.place(to)?)))
    }

    /// Columns from one ideal to the next, if the diagram fits `width`. It is even, so that
    /// half-steps fall on columns.
    pub fn pitch(&self, width: usize) -> Option<usize> {
        let widest = self.levels.iter().map(Vec::len).max()?;
        let pitch = (width.saturating_sub(1) / widest).min(self.label_width + 9) & !1;
        (pitch > self.label_width).then_some(pitch)
    }

    /// The ideal `steps` to the right on the same level, stopping at its ends.
    pub fn beside(&self, ideal: &Ideal, steps: isize) -> Option<&Ideal> {
        let Place { level, index } = self.place(ideal)?;
        let nodes = &self.levels[level];
        Some(&nodes[index.saturating_add_signed(steps).min(nodes.len() - 1)].ideal)
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;
    use crate::algebra::Base;

    #[test]
    fn covers_lie_one_level_apart() {
        let hasse = Hasse::new(&CyclicRing::new(Base::finite(2, 2).unwrap(), 7).unwrap()).unwrap();
        assert_eq!(hasse.levels().iter().map(Vec::len).collect_vec(), [1, 3, 6, 7, 6, 3, 1]);
        for (level, nodes) in hasse.levels().iter().enumerate() {
            for cover in nodes.iter().flat_map(|node| node.ideal.smaller_covers()) {
                assert_eq!(hasse.place(&cover).unwrap().level, level + 1);
            }
        }
    }

    #[test]
    fn large_and_infinite_lattices_have_no_diagram() {
        assert!(Hasse::new(&CyclicRing::new(Base::finite(2, 3).unwrap(), 255).unwrap()).is_none());
        assert!(Hasse::new(&CyclicRing::new(Base::p_adic(2, 8).unwrap(), 1).unwrap()).is_none());
    }
}
