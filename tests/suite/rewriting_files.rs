//! Files of rewriting systems.
