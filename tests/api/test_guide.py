"""The guide's examples print what it shows, and the reference covers what is public."""

import doctest
import re
import shlex
import shutil
from pathlib import Path

import pytest

import knapfast
from knapfast._cli import main

ROOT = Path(__file__).parents[2]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def examples(language, page="docs/guide.md"):
    guide = (ROOT / page).read_text("utf-8")
    return "\n".join(re.findall(f"^```{language}\n(.*?)^```", guide, re.DOTALL | re.MULTILINE))


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("page", ["README.md", "docs/guide.md"])
def test_python_examples(page):
    pytest.importorskip("pandas")
    session = doctest.DocTestParser().get_doctest(examples("pycon", page), {}, page, None, 0)
    failed, attempted = doctest.DocTestRunner(optionflags=FLAGS).run(session)
    assert attempted and not failed


@pytest.mark.parametrize("example", examples("console").split("$ knapfast ")[1:])
def test_commands(example, capsys):
    command, shown = example.split("\n", 1)
    if "--plot" in command:
        pytest.importorskip("matplotlib")
    assert main(shlex.split(command)) == 0
    printed = capsys.readouterr().out
    assert doctest.OutputChecker().check_output(shown, printed, FLAGS), printed


def test_the_reference_names_everything_public():
    reference = (ROOT / "docs/api.md").read_text("utf-8")
    classes = knapfast.Solution, knapfast.Selection, knapfast.ProfitCurve, knapfast.ChoiceCurve
    members = [name for kind in classes for name in dir(kind) if not name.startswith("_")]
    assert [name for name in [*knapfast.__all__, *members] if f"`{name}" not in reference] == []
