mod automaton;
mod construction;
mod limits;
mod store;
mod term;
mod vocabulary;
