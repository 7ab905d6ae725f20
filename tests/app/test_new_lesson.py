"""`macrolab new` writes a lesson that works as it stands."""

import pytest
from browser import open_lesson, serving
from visitor import Visitor

from macrolab.app.cli import main
from macrolab.app.course import Course


@pytest.fixture(scope="module")
def lesson(tmp_path_factory):
    folder = tmp_path_factory.mktemp("new")
    assert main(["new", str(folder / "12_cost_shocks")]) == 0
    with serving(folder, "--no-preheat") as server:
        yield server.url + "12_cost_shocks.ipynb"


@pytest.mark.parametrize(
    ("name", "title"), [("12_fiscal_policy", "Fiscal policy"), ("débt.ipynb", "Débt"), ("v1.2 $a$ & b", "V1.2 $a$ & b")]
)
def test_the_name_becomes_the_title(tmp_path, name, title):
    assert main(["new", str(tmp_path / name)]) == 0
    (lesson,) = Course(tmp_path).lessons()
    assert (lesson.path.stem, lesson.title) == (name.removesuffix(".ipynb"), title)


def test_an_existing_lesson_is_left_alone(tmp_path, capsys):
    (tmp_path / "mine.ipynb").write_text("my work")
    assert main(["new", str(tmp_path / "mine")]) == 1
    assert "already exists" in capsys.readouterr().err
    assert (tmp_path / "mine.ipynb").read_text() == "my work"


def test_the_lesson_answers_its_slider_as_the_closed_form_does(page, lesson):
    open_lesson(page, lesson)
    assert page.inner_text("h1") == "Cost shocks"
    shock = page.locator(".ml-activity[data-key=shock]")
    shock.locator("[data-name=phi] [type=range]").press("End")
    beta, kappa, phi, rho = 0.99, 0.2, 5, 0.5
    inflation = 1 / (1 - beta * rho + kappa * (phi - rho) / (1 - rho))
    shock.locator(".ml-sentence", has_text=f"Inflation rises by {inflation:.2f} points").wait_for()


def test_its_exercises_tell_right_from_wrong(lesson):
    with Visitor(lesson) as visitor:
        *_, number, goal = visitor.widgets
        verdicts = [visitor.ask(number, "check", answer=answer)["exercise"]["correct"] for answer in ("0.66", "3.32")]
        assert verdicts == [False, True]
        assert not visitor.ask(goal, "check")["exercise"]["correct"]
        visitor.ask(goal, "set", values={"phi": 4})
        assert visitor.ask(goal, "check")["exercise"]["correct"]


@pytest.mark.parametrize("value", [1e9, -1, "NaN", [2], None])
def test_a_value_out_of_range_is_refused_by_the_kernel(lesson, value):
    with Visitor(lesson) as visitor:
        reply = visitor.ask(visitor.widgets[0], "set", values={"phi": value})
        assert reply["notices"] and reply["values"]["phi"] == 1.5 and not reply["tone"]


def test_a_visitor_can_set_no_trait_but_the_request(lesson):
    with Visitor(lesson) as visitor:
        widget = visitor.widgets[0]
        before = visitor.states()[widget]
        visitor.set(widget, form="{}", reply={}, _esm="")
        assert visitor.states()[widget] == before
