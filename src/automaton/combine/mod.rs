//! What makes one language of others.

mod boolean;
