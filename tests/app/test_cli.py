import socket

import pytest
from browser import serving
from small_course import write_notebook
from visitor import fetch

import macrolab
from macrolab.app.cli import main
from macrolab.app.course import LESSONS, Course


def test_version(capsys):
    with pytest.raises(SystemExit, match="0"):
        main(["--version"])
    assert capsys.readouterr().out == f"macrolab {macrolab.__version__}\n"


def test_list_gives_every_lesson_with_its_title(capsys):
    assert main(["list"]) == 0
    rows = dict(line.split(maxsplit=1) for line in capsys.readouterr().out.splitlines())
    assert list(rows) == sorted(path.name for path in LESSONS.glob("[0-9]*.ipynb"))
    assert rows and all("_" not in title for title in rows.values())


def test_copy_never_overwrites(tmp_path, capsys):
    folder = tmp_path / "my lessons" / "macro"
    assert main(["copy", str(folder)]) == 0
    originals = {path.name: path.read_bytes() for path in LESSONS.glob("*.ipynb")}
    assert {path.name: path.read_bytes() for path in folder.iterdir()} == originals

    edited, deleted = sorted(originals)[0], sorted(originals)[-1]
    (folder / edited).write_bytes(b"my work")
    (folder / deleted).unlink()
    assert main(["copy", str(folder)]) == 0
    assert {path.name: path.read_bytes() for path in folder.iterdir()} == {**originals, edited: b"my work"}
    assert f"Kept your own {edited}" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["serve", "missing"], "There is no folder missing"),
        (["serve", "notes.txt"], "is a file"),
        (["serve", "."], "There are no notebooks"),
        (["serve", "--host", " "], "--host is empty"),
        (["copy", "notes.txt"], "Cannot use notes.txt as a folder"),
        (["new", ""], "cannot name a lesson"),
        (["new", "week3/"], "cannot name a lesson"),
    ],
)
def test_bad_input_gets_a_message(tmp_path, monkeypatch, capsys, arguments, message):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "notes.txt").write_text("notes")
    assert main(arguments) == 1
    assert message in capsys.readouterr().err


@pytest.mark.parametrize("port", ["-1", "65536", "http"])
def test_a_port_must_be_one(port, capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["serve", "--port", port])
    assert "from 0 to 65535" in capsys.readouterr().err


def test_a_port_in_use_gets_a_message(small_course, capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert main(["serve", str(small_course), "--port", str(port)]) == 1
    assert f"Port {port} is already in use" in capsys.readouterr().err


def test_lessons_come_in_reading_order(tmp_path):
    for name in ("week10", "Week2", "week1", "index"):
        write_notebook(tmp_path / f"{name}.ipynb", "No heading")
    assert [lesson.title for lesson in Course(tmp_path).lessons()] == ["week1", "Week2", "week10"]


def test_a_folder_without_an_index_gets_one_and_survives_a_damaged_file(tmp_path):
    write_notebook(tmp_path / "taxes & débt #1.ipynb", "# Is r < g?")
    (tmp_path / "damaged.ipynb").write_text('{"cells": [')
    with serving(tmp_path) as server:
        address = "taxes%20%26%20d%C3%A9bt%20%231.ipynb"
        assert f'<a href="{address}">Is r &lt; g?</a>' in fetch(server.url)[1]
        assert fetch(server.url + address)[0] == 200
        status, page = fetch(server.url + "damaged.ipynb")
        assert status == 500 and "cannot be read as a notebook" in page
