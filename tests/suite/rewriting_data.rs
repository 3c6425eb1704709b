//! Real rewriting systems, against the recorded answers of Maude and Timbuk.
