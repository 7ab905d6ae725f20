"""What a .mod file may hold, what is refused, and how it may have been saved."""

import io
import random
import re
from pathlib import Path

import pytest

import macrolab as ml
from macrolab.solver.grammar.tokens import TextError

pytestmark = pytest.mark.filterwarnings("ignore:Line 17 does not set s")
FILES = Path(__file__).with_name("files")
TEXT = (FILES / "new_keynesian.mod").read_text(encoding="utf-8")


def small(before="", equation="y = a*y(-1) + e;", after="", last="stoch_simul(order=1);"):
    """`before` is on line 3, the equation on line 5, `after` on line 8 and `last` on line 9."""
    return (
        f"var y; varexo e;\nparameters a b; a = 0.5;\n{before}\nmodel(linear);\n{equation}\nend;\n"
        f"shocks; var e = 4; end;\n{after}\n{last}\n"
    ).encode()


def test_the_model_is_the_one_at_the_first_simulation():
    model = ml.read_mod(FILES / "new_keynesian.mod")
    assert (model.parameters["phi_pi"], model.parameters["theta"]) == (1.5, 2 / 3)
    assert model.shocks == {"e_a": 0, "e_v": 0.25}
    assert (model.name, model.shown, model.periods) == ("new_keynesian", ("x", "pi", "i", "p"), 15)
    assert [entry.split(": ")[1] for entry in model.skipped] == [
        *("resid", "steady", "check", "shocks", "phi_pi = …", "MATLAB", "stoch_simul", "MATLAB"),
    ]
    assert model.skipped[0] == f"line {TEXT.splitlines().index('resid;') + 1}: resid"
    assert model.replace(theta=0.5).skipped == model.skipped
    assert model.skipped[0] in repr(model)


def test_names_and_tags_are_kept_whatever_they_hold():
    model = ml.read_mod(FILES / "new_keynesian.mod")
    assert model.labels["i"] == "//policy rate (annual; net)"
    assert model.labels["y_dev"] == "output, % from steady state"
    assert (model.declarations["betta"].symbol, model.declarations["betta"].meaning) == (r"{\beta}", "discount factor")
    assert [each.label for each in model.statements[1:4]] == ["Phillips curve (1)", "IS curve; see [2]", "rule"]


@pytest.mark.parametrize(
    ("file", "old", "new", "change"),
    [
        ("new_keynesian", "theta = 2/3;", "theta = 0.4;", {"theta": 0.4}),
        ("capital", "alpha = 0.36;", "alpha = 0.25;", {"alpha": 0.25}),
        ("regions", "size_north = 0.4;", "size_north = 0.9;", {"size_north": 0.9}),
        ("in_order", "a = 0.6;", "a = 0.3;", {"a": 0.3}),
        ("in_order", "s = 0.5;", "s = 0.8;", {"s": 0.8}),
    ],
)
def test_replacing_a_parameter_is_editing_the_file(file, old, new, change):
    text = (FILES / f"{file}.mod").read_text(encoding="utf-8")
    moved, edited = ml.read_mod(text).replace(**change), ml.read_mod(text.replace(old, new))
    assert moved.parameters == pytest.approx(edited.parameters)
    assert moved.parameters != ml.read_mod(text).parameters
    assert moved.shock_covariance().to_numpy() == pytest.approx(edited.shock_covariance().to_numpy())


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "latin-1", "utf-16", "utf-16-be", "utf-16-le", "utf-32"])
def test_any_encoding_and_line_end_gives_the_same_model(encoding, newline):
    model, clean = ml.read_mod(TEXT.replace("\n", newline).encode(encoding)), ml.read_mod(TEXT)
    assert (model.to_mod(), model.skipped) == (clean.to_mod(), clean.skipped)
    assert model.labels["y"] == "produção"


def test_what_editors_and_word_processors_leave_behind():
    pasted = TEXT.replace("x(1) - 1", "x(1)\u00a0− 1").replace("'inflation'", "‘inflation’")
    content = b"// Gal\xed\x85 \x81\n" + pasted.encode() + b"\x1a"
    assert ml.read_mod(io.BytesIO(content)).to_mod() == ml.read_mod(TEXT).to_mod()


@pytest.mark.parametrize(
    ("content", "name", "line"),
    [
        (small(equation="y = a*y(-1)*y + e;"), "not linear", 5),
        (small(equation="exp(y) = b*y(-1) + e;"), "not linear", 5),
        (small(equation="y = max(0, y(-1)) + e;"), "not linear", 5),
        (small(equation="diff(y) = e;"), "diff", 5),
        (small(equation="[static] y = 0;"), "static", 5),
        (small(equation="[name='floor', mcp='y > 0'] y = e;"), "mcp", 5),
        (small(after="planner_objective y^2;", last="ramsey_policy(order=1);"), "ramsey_policy", 9),
        (small(after="ramsey_model;"), "ramsey_model", 8),
        (small(last="discretionary_policy(instruments=(y));"), "discretionary_policy", 9),
        (small(last="osr;"), "osr", 9),
        (small(before='@#include "values.mod"'), "@#include", 3),
        (small(before="varexo_det g;"), "varexo_det", 3),
        (small(before="var(deflator=y) c;"), "var(deflator)", 3),
        (small(before="trend_var(growth_factor=a) z;"), "trend_var", 3),
        (small(before="change_type(var) b;"), "change_type", 3),
        (small(after="occbin_constraints; name 'z'; bind y < 0; end;"), "occbin_constraints", 8),
        (small(after="load_params_and_steady_state('values.txt');"), "load_params_and_steady_state", 8),
        (small(after="Sigma_e = [9];"), "Sigma_e", 8),
        (small(after="initval; e = 1; end;"), "initval", 8),
        (small(last="stoch_simul(order=1, loglinear) y;"), "loglinear", 9),
        (small(last="stoch_simul(partial_information);"), "partial_information", 9),
        (small(after="options_.loglinear = 1;"), "loglinear", 8),
        (small(after="M_.params(1) = 0.9;"), "M_.params", 8),
        (small(after="clc; M_.Sigma_e(1, 1) = 9;"), "M_.Sigma_e", 8),
        (small(after="verbatim;\nM_.params(1) = 0.9;\nend;"), "M_.params", 9),
        (small(after="eval('M_.params(1) = 0.9')"), "M_.params", 8),
        (small(after="set_param_value(names{1}, 0.9)"), "set_param_value", 8),
        (small(after="set_param_value('a', values(2))"), "values", 8),
        (small(after="if rand > 0.5\na = 0.9;\nend"), "'if' of line 8", 9),
        (small(after="for k = 1:3, set_param_value('a', k/4); end"), "'for' of line 8", 8),
        (small(after="h = 0.1;\nif rand > 0.5, h = 0.2; end\na = h;"), "'h' is computed by MATLAB", 9),
        (small(after="h = 0.1;\nh(1) = 0.2;\na = h;"), "'h' is computed by MATLAB", 9),
        (small(after="h = 0.1;\nh += 0.2;\na = h;"), "'h' is computed by MATLAB", 9),
        (small(after="h = 0.1;\nload values\na = h;"), "'h' has no value", 10),
        (small(after="steady_state_model; [a, y] = solver(1); end;"), "MATLAB function", 8),
        (small(before="a = 2^-3^2;"), "ambiguous", 3),
        (small(before="a = 1/0;"), "not finite", 3),
        (small(equation="y = b*y(-1) + e;"), "'b' has no value", 5),
        (small(equation="y = a*yy(-1) + e;"), "Did you mean 'y'", 5),
        (small(after="shocks; var ee = 1; end;"), "Did you mean 'e'", 8),
        (small(after="shocks; var e = -1; end;"), "negative", 8),
        (small(after="shocks; var e; end;"), "needs a value", 8),
        (small(before="a = 0.9\nb = 1;"), "';' is missing", 3),
        (small(before="var c\nvarexo u;"), "';' is missing", 4),
        (small(after="steady\na = 0.9;"), "';' is missing", 8),
        (small(equation="y = a*y(-1) + e"), "';' is missing", 5),
        (small().replace(b"e;\nend;", b"e;\n"), "never closed", 4),
        (small(before="/* an aside"), "never closed", 3),
        (small(before="parameters y;"), "already declared", 3),
    ],
)
def test_what_would_change_the_answer_is_refused_by_name_and_line(content, name, line):
    with pytest.raises(TextError, match=re.escape(name)) as caught:
        ml.read_mod(content)
    assert caught.value.line == line


@pytest.mark.parametrize(
    "harmless",
    [
        "b = some_function(3);",
        "k = M_.params(1); x(M_.endo_nbr) = 2;",
        "if exist('x'), disp('M_.params(1) = 0.9, end'); end\na = 0.5;",
        "shocks; var y; stderr 3; var e; periods 1:2; values 5; end;",
        "initval; y = 3; e = 0; end;",
        "x = [1 2 ...\n a]'; % a = 0.9;",
        "stoch_simul(irf=0);\na = 0.9; M_.params(1) = 0.9;\nosr;",
        "info = stoch_simul(var_list_);\na = 0.9;",
    ],
)
def test_what_changes_nothing_is_passed_over(harmless):
    model = ml.read_mod(small(after=harmless))
    assert (model.parameters, model.shocks) == ({"a": 0.5}, {"e": 2})


def test_a_file_made_for_estimation_uses_its_starting_values_and_says_so():
    priors = "estimated_params; a, 0.9, 0, 1, beta_pdf, 0.5, 0.2; b, normal_pdf, 0.25, 1; stderr e, , 0, 9; end;"
    content = small(equation="y = a*y(-1) + b + e;", after=priors, last="estimation(datafile=d, optim=('a', 2));")
    model = ml.parse_model(content)
    assert model.parameters == {"a": 0.5, "b": 0.25}
    assert model.notes == ("These take their starting values in estimated_params: b.",)
    assert "estimation on line 9 is not run" in repr(ml.parse_model(content + b"stoch_simul;"))


def test_other_differences_from_dynare_are_noted(tmp_path):
    (tmp_path / "m.mod").write_bytes(small(last="stoch_simul(hp_filter=1600);"))
    (tmp_path / "m_steadystate.m").write_text("")
    with pytest.warns(UserWarning) as caught:
        notes = ml.read_mod(tmp_path / "m.mod").notes
    assert "m_steadystate.m" in notes[0] and "hp_filter" in notes[1]
    assert [str(each.message) for each in caught] == list(notes)


def test_nothing_is_run_and_no_file_is_opened(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("other.mod").write_text("a = 0.9;")
    model = ml.read_mod(small(after="system('touch made'); run other.mod\nx = __import__('os').mkdir('made')"))
    assert model.parameters == {"a": 0.5}
    assert [each.name for each in tmp_path.iterdir()] == ["other.mod"]
    Path("whole.mod").write_bytes(small())
    with pytest.raises(ml.MacrolabError):
        ml.parse_model("whole.mod")


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("missing.mod", "No such file"),
        (FILES, "directory"),
        (3, "takes a path"),
        (b"", "no equations"),
        (b"PK\x03\x04\x00\x00x", "not a plain text"),
        (b"{\\rtf1 var y;}", "not a plain text"),
        (b" " * 1_000_001, "limit"),
        (small(before="x\n" * 20_001), "limit"),
        (small(before="a = " + "1+" * 50_000 + "1;"), "limit"),
        (small(before="a = " + "(" * 999 + "1" + ")" * 999 + ";"), "limit"),
    ],
    ids=lambda each: str(each)[:20],
)
def test_what_is_no_model_gets_a_message(source, cause):
    with pytest.raises(ml.MacrolabError, match=cause):
        ml.read_mod(source)


@pytest.mark.parametrize("file", sorted(FILES.glob("*.mod")), ids=lambda file: file.stem)
def test_a_damaged_file_is_read_or_refused_and_never_crashes(file):
    rng, pieces = random.Random(1), re.findall(r"\w+|\s+|.", file.read_text(encoding="utf-8"))
    refused = 0
    for _ in range(80):
        damaged = pieces.copy()
        for _ in range(2):
            damaged[rng.randrange(len(pieces))] = rng.choice(["", rng.choice(pieces)])
        try:
            model = ml.parse_model("".join(damaged))
        except ml.MacrolabError:
            refused += 1
        else:
            assert ml.read_mod(model.to_mod()).parameters.keys() >= model.definitions.keys()
    assert 0 < refused < 80


def test_to_mod_writes_a_file(tmp_path):
    model = ml.read_mod(small())
    assert model.to_mod(tmp_path / "out.mod") == (tmp_path / "out.mod").read_text(encoding="utf-8")
    with pytest.raises(ml.MacrolabError, match="cannot be written"):
        model.to_mod(tmp_path / "absent" / "out.mod")
