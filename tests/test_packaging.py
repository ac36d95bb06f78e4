"""The files that install and start the program agree with each other."""

import shutil
import subprocess
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement

ROOT = Path(__file__).parent.parent


def read(name):
    return (ROOT / name).read_text(encoding="utf-8")


def lines(name):
    return [line for line in read(name).splitlines() if line and not line.startswith("#")]


PYPROJECT = tomllib.loads(read("pyproject.toml"))


def test_requirements_pin_exactly_the_dependencies():
    allowed = {each.name: each for each in map(Requirement, PYPROJECT["project"]["dependencies"])}
    pins = [line.split("==") for line in lines("requirements.txt")]
    assert sorted(name for name, _ in pins) == sorted(allowed)
    for name, version in pins:
        assert version in allowed[name].specifier, name


def test_the_image_is_given_all_that_the_wheel_is_built_from():
    wheel = PYPROJECT["tool"]["hatch"]["build"]["targets"]["wheel"]
    project = PYPROJECT["project"]
    needed = {*wheel["packages"], *wheel["force-include"], *project["license-files"]}
    given = {line[1:].split("/")[0] for line in lines(".dockerignore") if line.startswith("!")}
    assert given == needed | {project["readme"], "pyproject.toml", "requirements.txt"}


def test_the_container_does_not_run_as_root_and_has_a_health_check():
    users = [line.split()[1] for line in lines("Dockerfile") if line.startswith("USER ")]
    assert users[-1] not in ("root", "0")
    assert "/_stcore/health" in read("Dockerfile").partition("HEALTHCHECK")[2]


def test_the_dashboard_keeps_to_this_machine():
    config = tomllib.loads(read(".streamlit/config.toml"))
    assert config["server"]["address"] == "127.0.0.1"
    assert config["browser"] == {"serverAddress": "localhost", "gatherUsageStats": False}
    assert "://" not in read(".streamlit/config.toml")


@pytest.mark.skipif(not shutil.which("make"), reason="needs make")
def test_make_says_which_python_it_needs(tmp_path):
    for name in ("Makefile", "pyproject.toml", "requirements.txt"):
        shutil.copy(ROOT / name, tmp_path)
    result = subprocess.run(
        ["make", "run", "PYTHON=false"], cwd=tmp_path, capture_output=True, text=True
    )
    assert result.returncode != 0
    assert "needs Python 3.11 or newer" in result.stderr
    assert not (tmp_path / ".venv").exists()
