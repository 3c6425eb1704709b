//! Files that hold languages: a reader and a writer for each format. What is written reads back.

mod rules;
pub mod timbuk;
pub mod tre;
