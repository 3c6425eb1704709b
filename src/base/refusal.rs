//! Why work on labels, or on languages of them, has no result.

use crate::base::limits::Stop;

#[derive(Clone, Debug)]
pub enum Refusal {
    Stopped(Stop),
    /// What is wrong, and a next step.
    Said(String, &'static str),
}

impl From<Stop> for Refusal {
    fn from(stop: Stop) -> Refusal {
        Refusal::Stopped(stop)
    }
}
