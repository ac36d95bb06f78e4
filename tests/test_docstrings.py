"""Every public class and function has an example, and every example gives what it shows."""

import doctest
import importlib
import inspect
import pkgutil

import pytest

import reliability_core as rc

MODULES = [
    rc.__name__,
    *(module.name for module in pkgutil.walk_packages(rc.__path__, f"{rc.__name__}.")),
]
DOCSTRINGS = [
    docstring
    for name in MODULES
    for docstring in doctest.DocTestFinder().find(importlib.import_module(name))
    if docstring.examples
]
PUBLIC = [name for name in rc.__all__ if callable(getattr(rc, name))]


@pytest.mark.parametrize("docstring", DOCSTRINGS, ids=lambda docstring: docstring.name)
def test_the_example_gives_what_it_shows(docstring, tmp_path, monkeypatch):
    # A reader has neither our working directory nor the names in the example's module.
    monkeypatch.chdir(tmp_path)
    docstring.globs = {}
    report = []
    result = doctest.DocTestRunner(verbose=False).run(docstring, out=report.append)
    assert not result.failed, "".join(report)


@pytest.mark.parametrize("name", PUBLIC)
def test_a_public_name_has_an_example_that_is_run(name):
    public = inspect.unwrap(getattr(rc, name))
    assert f"{public.__module__}.{public.__qualname__}" in {each.name for each in DOCSTRINGS}
