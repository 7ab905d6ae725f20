"""A visitor cannot run code, read other files, or see what another visitor does."""

import json
import uuid

import pytest
import websocket
from browser import serving
from nbformat.v4 import new_code_cell
from small_course import write_course, write_notebook
from visitor import Visitor, fetch

from macrolab.app.channel import MAX_MESSAGE_BYTES, is_widget_traffic


@pytest.fixture
def visitor(server):
    with Visitor(server.url + "second.ipynb") as opened:
        yield opened


@pytest.mark.parametrize("channel", ["shell", "control"])
def test_an_execute_request_is_refused(server, visitor, tmp_path, channel):
    trace = tmp_path / "ran"
    visitor.send("execute_request", {"code": f"open({str(trace)!r}, 'w')", "silent": False}, channel=channel)
    # The kernel takes messages in order, so it would have run the code before this answer.
    assert visitor.set(visitor.widgets[0], request={"value": 4}) == {"answer": 8}
    assert not trace.exists()
    assert "Refused a message" in server.log()


@pytest.mark.parametrize(
    ("kind", "content"),
    [
        ("inspect_request", {"code": "Dial", "cursor_pos": 2}),
        ("complete_request", {"code": "Dial."}),
        ("history_request", {}),
        ("debug_request", {}),
        ("shutdown_request", {}),
        ("comm_open", {"target_name": "jupyter.widget"}),
        ("comm_msg", "{}"),
    ],
)
def test_only_widget_traffic_passes(kind, content):
    assert not is_widget_traffic(json.dumps({"header": {"msg_type": kind}, "content": content}), None)


def test_a_garbled_message_leaves_the_lesson_running(visitor):
    for frame in (b"", b"\xff" * 40, b"\x02" + bytes(30)):
        visitor.socket.send_binary(frame)
    visitor.socket.send("{")
    assert visitor.set(visitor.widgets[0], request={"value": 5}) == {"answer": 10}


def test_a_message_past_the_limit_ends_the_connection(visitor):
    with pytest.raises((ConnectionError, websocket.WebSocketException)):
        visitor.answers(visitor.send("comm_msg", {}, buffers=[bytes(MAX_MESSAGE_BYTES)]))


def test_no_file_is_served_but_the_lessons(tmp_path):
    folder = write_course(tmp_path / "lessons")
    (folder / "inner").mkdir()
    for path in (tmp_path / "outside.ipynb", folder / ".hidden.ipynb", folder / "inner" / "deep.ipynb"):
        write_notebook(path, "# Private")
    (folder / "link.ipynb").symlink_to(tmp_path / "outside.ipynb")
    (folder / "marks.csv").write_text("Private")
    names = ["../outside.ipynb", "..%2Foutside.ipynb", "%2e%2e/outside.ipynb", str(tmp_path / "outside.ipynb")]
    names += [".hidden.ipynb", "inner/deep.ipynb", "link.ipynb", "marks.csv", "first.ipynb%00.ipynb"]
    with serving(folder, "--no-preheat") as server:
        for place in ("", "voila/render/", "voila/files/", "files/", "api/contents/", "assets/0/", "assets/0/page/"):
            for name in names:
                status, text = fetch(server.url + place + name)
                assert (status, "Private" in text) == (404, False), place + name
        assert fetch(server.url + "assets/0/page/../cli.py")[0] == 404
        assert fetch(server.url + "assets/0/page/page.css")[0] == 200


def test_kernels_can_be_neither_listed_nor_started(server, visitor):
    for address in ("api/kernels", "api/sessions", "api/kernelspecs", f"api/kernels/{uuid.uuid4()}"):
        assert fetch(server.url + address)[0] == 404
    for address in ("api/kernels", f"api/kernels/{visitor.kernel_id}/restart"):
        assert fetch(server.url + address, "POST")[0] in (403, 404)
    assert fetch(f"{server.url}api/kernels/{visitor.kernel_id}")[0] == 200


def test_visitors_share_nothing(server, visitor):
    visitor.set(visitor.widgets[0], request={"value": 31415})
    with Visitor(server.url + "second.ipynb") as other:
        assert other.kernel_id != visitor.kernel_id
        assert other.states()[other.widgets[0]]["request"] == {}
        assert other.set(visitor.widgets[0], request={"value": 1}) == {}
    assert visitor.states()[visitor.widgets[0]]["answer"] == 62830


def test_neither_source_nor_traceback_reaches_the_page(tmp_path):
    cells = ("answer = 'xyzzy'", "print('<b>text</b>')", "raise KeyError(answer)", "print('after')")
    write_notebook(tmp_path / "broken.ipynb", *map(new_code_cell, cells))
    with serving(tmp_path, "--no-preheat") as server:
        _, page = fetch(server.url + "broken.ipynb")
        assert "xyzzy" not in page and "xyzzy" in server.log()
    assert "could not be run (KeyError)" in page and "after" in page
    assert "&lt;b&gt;text" in page
