//! The `hensel` command.

fn main() {}
