//! Pictures of automata.

use crate::support::last;

#[test]
fn the_picture_in_the_readme_is_current() {
    let picture = last(&format!("show equation({}) as svg", crate::support::SECTION_5));
    assert!(picture["text"] == include_str!("../../docs/equation.svg"));
}
