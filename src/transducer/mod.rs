//! Maps from trees to trees, and what they make of a language.

mod finite;
mod homomorphism;
mod image;

pub use homomorphism::Homomorphism;
pub use image::ImageFailure;
