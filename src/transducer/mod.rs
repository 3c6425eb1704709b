//! Maps from trees to trees, and what they make of a language.
//!
//! A homomorphism replaces each symbol by a term over its arguments, as in `g(x) -> f(x, a)`. It is
//! *linear* if no right side has a variable twice. That decides which results are regular:
//!
//! | operation | is regular | file |
//! |---|---|---|
//! | the preimage of a language | always | `image` |
//! | its image under a linear homomorphism | always | `image` |
//! | its image under one that copies | for a finite language | `finite` |

mod finite;
mod homomorphism;
mod image;
#[cfg(test)]
mod tests;

pub use homomorphism::Homomorphism;
pub use image::ImageFailure;
