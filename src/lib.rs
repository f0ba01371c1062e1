//! hensel
