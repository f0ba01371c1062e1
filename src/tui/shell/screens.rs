//! The one list of screens.

use std::any::{Any, TypeId};

use crate::tui::context::Outline;
use crate::tui::screens::{self, Screen};
use crate::tui::widgets::ring::RingPane;

/// The state of every screen, and of the pane that they share.
pub struct Screens {
    list: Vec<Box<dyn Screen>>,
    ring: RingPane,
}

impl Default for Screens {
    fn default() -> Self {
        // The keys 1, 2, ... show them in this order. Codes open on the first.
        let list: Vec<Box<dyn Screen>> = vec![
            Box::new(screens::browse::Browse::default()),
            Box::new(screens::theorems::Theorems::default()),
            Box::new(screens::lift::Lift::default()),
            Box::new(screens::survey::Surveys::default()),
            Box::new(screens::words::Words::default()),
            Box::new(screens::hunt::Hunting::default()),
        ];
        Self { list, ring: RingPane::default() }
    }
}

impl Screens {
    pub fn outlines() -> Vec<&'static Outline> {
        Self::default().iter().map(Screen::outline).collect()
    }

    pub fn iter(&self) -> impl Iterator<Item = &dyn Screen> {
        self.list.iter().map(Box::as_ref)
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut dyn Screen> {
        self.list.iter_mut().map(Box::as_mut)
    }

    pub fn state(&self, owner: TypeId) -> &dyn Any {
        let mut states = self.iter().map(|screen| screen as &dyn Any).chain([&self.ring as &dyn Any]);
        states.find(|&state| state.type_id() == owner).expect("a listed screen has this state")
    }

    pub fn state_mut(&mut self, owner: TypeId) -> &mut dyn Any {
        let screens = self.list.iter_mut().map(|screen| screen.as_mut() as &mut dyn Any);
        let mut states = screens.chain([&mut self.ring as &mut dyn Any]);
        states.find(|state| (**state).type_id() == owner).expect("a listed screen has this state")
    }
}
