//! Rewriting, against plain rewriting of small terms.
