"""Rules for the source that neither ruff, mypy nor import-linter can hold."""

import ast

from cutline.engine.fault_tree.effects import Effect
from cutline.engine.model.kinds import KINDS
from tools.catalogue import ROOT, sources

MAX_KINDS_BY_NAME = 25
SOURCES = sources()


def find(condition):
    """Return "file:line" for each node of the source that meets the condition."""
    return [
        f"{name}:{node.lineno}"
        for name, tree in SOURCES.items()
        for node in ast.walk(tree)
        if condition(node)
    ]


def is_effect(node):
    return isinstance(node, ast.Attribute) and ast.unparse(node) in {
        f"Effect.{effect.name}" for effect in Effect
    }


def names_a_kind(node):
    return isinstance(node, ast.Constant) and node.value in KINDS


def test_outside_the_model_few_places_compare_with_the_name_of_a_kind():
    def compares_with_a_kind(node):
        is_test = isinstance(node, ast.Compare | ast.MatchValue)
        return is_test and any(map(names_a_kind, ast.walk(node)))

    places = [p for p in find(compares_with_a_kind) if not p.startswith("engine/model/")]
    assert len(places) <= MAX_KINDS_BY_NAME, places


def test_no_effect_is_compared_since_a_new_one_would_take_the_else():
    def compares_with_an_effect(node):
        return isinstance(node, ast.Compare) and any(map(is_effect, ast.walk(node)))

    assert find(compares_with_an_effect) == []


def test_no_table_is_keyed_by_effect_since_mypy_would_not_miss_a_row():
    assert find(lambda node: isinstance(node, ast.Dict) and any(map(is_effect, node.keys))) == []


def test_every_match_on_an_effect_ends_with_assert_never():
    def has_a_silent_default(node):
        if not isinstance(node, ast.Match):
            return False
        patterns = [part for case in node.cases for part in ast.walk(case.pattern)]
        last_statement = ast.unparse(node.cases[-1].body[-1])
        return any(map(is_effect, patterns)) and not last_statement.startswith("assert_never(")

    assert find(has_a_silent_default) == []


def test_every_folder_of_tests_mirrors_a_folder_of_the_source():
    tests = ROOT / "tests"
    folders = {path.parent.relative_to(tests) for path in tests.rglob("test_*.py")}
    assert [folder for folder in folders if not (ROOT / folder).is_dir()] == []
