"""The installed package, against the definitions."""

import doctest
import itertools
import math
import os
import re
import signal
import threading
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

import eqta
from eqta import Automaton, Session, Tree

ROOT = Path(__file__).parents[2]


def chain(length):
    return Tree("g(" * length + "a" + ")" * length)


def multiples(step):
    return Automaton(f"{chain(step)}*a")


def test_the_operators_act_tree_by_tree():
    two, three = multiples(2), multiples(3)
    for length in range(13):
        tree, in_two, in_three = chain(length), length % 2 == 0, length % 3 == 0
        assert (tree in two) == (str(tree) in two) == (tree <= two) == in_two
        assert (tree in two & three) == bool(tree & two & three) == (in_two and in_three)
        assert (tree in two | three) == (in_two or in_three)
        assert (tree in two - three) == (in_two and not in_three)
        assert (tree in ~two) == bool(tree - two) == (not in_two)


def test_automata_compare_by_their_languages():
    for left, right in itertools.product(range(1, 5), repeat=2):
        one, other, is_within = multiples(left), multiples(right), left % right == 0
        assert (one <= other) == (other >= one) == is_within
        assert (one < other) == (other > one) == (is_within and left != right)
        assert (one == other) == (left == right) != (one != other)
        assert (one.tree_not_in(other) is None) == is_within
    assert multiples(2) != "g(g(a))*a"
    with pytest.raises(TypeError):
        hash(multiples(2))


def test_a_tree_has_its_parts():
    tree = Tree("f(a, g(b))")
    assert (tree.symbol, tree.size, tree.children) == ("f", 4, [Tree("a"), Tree("g(b)")])
    assert len({tree, Tree("f(a,g(b))"), Tree("a")}) == 2
    assert (Tree("a") | Tree("b")).count() == 2
    assert Tree("g(a)") in ~Tree("g(g(a))")
    assert Tree("S[NP, VP]") in Automaton("S[_*]")


def test_binary_trees_are_counted_by_the_catalan_numbers():
    trees = Automaton("f(a, a)*a")
    assert trees.count() is None
    assert trees.count(size=201) == math.comb(200, 100) // 101
    assert trees.enumerate(2) == [Tree("a"), Tree("f(a, a)")]


def test_a_session_returns_objects_and_trades_values():
    session = Session()
    session["Three"], session["t"] = multiples(3), chain(6)
    objects = session.run("let Two = g(g(a))*a\nfor n in 2..3 { check g(a)^{n_a} <= Two }")
    assert [own.get("for") for own in objects] == [None, {"n": 2}, {"n": 3}]
    assert session.run("check t in Two & Three")[0]["holds"]
    assert session["Two"] == multiples(2) and session["t"] == chain(6)
    assert session.language("Two & Three") == multiples(6)
    assert list(session) == ["Three", "Two", "t"]
    with pytest.raises(KeyError):
        session["Four"]


def test_an_error_carries_its_diagnostic():
    session = Session()
    with pytest.raises(eqta.Error) as caught:
        session.run("alphabet a, g/1\nshow g(h(a))")
    error = caught.value
    assert (error.message, error.line, error.column) == ("unknown symbol `h`", 2, 8)
    assert str(error).splitlines()[1:3] == ["  show g(h(a))", "         ^"]
    assert "h/1" in error.help
    with pytest.raises(eqta.LimitError, match="max_nodes"):
        session.run("set max_nodes 2; show g(g(a))")
    with pytest.raises(AssertionError, match="exercise 1"):
        session.run('assert a == g(a), "exercise 1"')
    with pytest.warns(eqta.EqtaWarning, match="Odl"):
        Session().run("check Odl <= a")


@pytest.mark.parametrize("is_statement", [True, False])
def test_ctrl_c_ends_the_work_and_the_session_goes_on(is_statement):
    session = Session()
    session.run("""
        set max_subsets 1000000000
        let Down(0) = g(c) + h(c)
        let Down(n) = (g(c) + h(c)) .c Down(n - 1)
        build Hard = Down(40) .c g(c) .c (g(c) + h(c))*c .c a
    """)
    threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        if is_statement:
            session.run("determinize(Hard)")
        else:
            session["Hard"].determinize()
    assert session.run("count a + b")[0]["count"] == "2"


def test_values_have_pictures():
    assert multiples(2)._repr_svg_().count("<ellipse") >= 3
    assert Tree("S[NP, VP]")._repr_svg_().count("<ellipse") == 3
    assert chain(1000)._repr_svg_() is None


def test_the_notebook_runs_and_shows_pictures():
    notebook = nbformat.read(ROOT / "python/notebook.ipynb", as_version=4)
    NotebookClient(notebook, timeout=300).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    pictures = [own for own in outputs if "image/svg+xml" in own.get("data", {})]
    assert len(pictures) >= 4
    assert any("A: 6 states, 8 rules" in own.get("text", "") for own in outputs)
    assert not any(own.get("name") == "stderr" for own in outputs)


def test_the_examples_in_the_documentation_hold():
    assert doctest.testmod(eqta) == (0, 4)
    assert doctest.testmod(eqta._session) == (0, 3)
    blocks = re.findall(r"```pycon\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.DOTALL)
    page = doctest.DocTestParser().get_doctest("\n".join(blocks), {}, "python.md", None, 0)
    failed, attempted = doctest.DocTestRunner().run(page)
    assert failed == 0 and attempted > 5
