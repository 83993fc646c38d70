from pathlib import Path

import pytest

from knapfast._cli import main

ITEMS = "name,value,cost\nRoof,60,10\nPump,100,20\nSolar,120,30\n"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs a command in a folder that holds in.csv; gives the status, stdout and stderr."""
    monkeypatch.chdir(tmp_path)

    def run_command(command, content=ITEMS):
        Path("in.csv").write_text(content, "utf-8")
        return main(command.split()), *capsys.readouterr()

    return run_command
