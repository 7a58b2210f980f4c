"""JSON, schedules and output, through the public calls."""

import gc
import json
from contextlib import suppress
from fractions import Fraction
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import load_workbook

import schedcheck as sc
from schedcheck.formats import escaping, text
from schedcheck.formats.json_records import json_value
from schedcheck.formats.output import replacing
from schedcheck.verification.catalogue import BUILT_IN
from schedcheck.verification.solving.evaluating import save_result
from tests.support import DATA, ROOT

NAMES = ["a_b & 50%", "<b>", "=1+1", "工件", "-1", "'=x", " $x$ ", "Total"]
SUFFIXES = ["json", "csv", "xlsx"]


def example(problem):
    return sc.load(ROOT / "examples" / f"{problem}.json")


def outsourcing(jobs, **more):
    return {"problem": "outsourcing", "alpha": 1, "beta": 1, "jobs": jobs, **more}


ONE = json.dumps(outsourcing([{"p": 1, "q": 2}]))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (" \n", "is empty"),
        ("[]", "holds no instance"),
        ("[3]", "item 1: must be an object"),
        (ONE[:-9], "may be cut off"),
        (ONE.replace('"beta"', '"bta"'), "unknown key 'bta'; did you mean 'beta'?"),
        (ONE.replace('"beta": 1,', ""), "beta: is missing"),
        (ONE.replace('"beta"', '"alpha"'), "line 1: the key 'alpha' appears twice"),
        (ONE + "\n\n" + ONE.replace("2", "-2"), "line 3: jobs[0].q: must be zero or more"),
        (ONE.replace("2", "NaN"), "jobs[0].q: must be a finite number"),
        (ONE.replace("2", "1e999"), "jobs[0].q: has more than 100 digits"),
        (ONE.replace("2", "9" * 5000), "thousands of digits"),
        (ONE.replace("}]", "},]"), "no comma before a closing bracket"),
        ("[" * 100_000, "nests deeper than the limit of 64"),
        ('{"format_version": 2, ' + ONE[1:], "upgrade it"),
        (f'{{"optimum": "?", "instance": {ONE}}}', "optimum: must be a number"),
        (
            '{"problem": "due-dates", "jobs": [{"p": 1}, {"p": 1}],'
            '"groups": [{"alpha": [1], "beta": [1], "gamma": 1}]}',
            "groups: the group sizes add up to 1, but there are 2 jobs",
        ),
        (
            '{"problem": "resources", "k": 1, "budget": 1,'
            '"jobs": [{"workloads": [1, 2]}, {"workloads": [1]}]}',
            "jobs[1].workloads: has 1 workloads, but there are 2 places",
        ),
    ],
    ids=range(17),
)
def test_bad_json_names_the_file_the_key_and_the_cause(tmp_path, content, message):
    (tmp_path / "bad.json").write_text(content)
    with pytest.raises(sc.InputError) as error:
        sc.load_all(tmp_path / "bad.json")
    assert str(error.value).startswith(str(tmp_path / "bad.json"))
    assert message in str(error.value)


def test_a_file_over_the_size_limit_is_refused(tmp_path):
    with (tmp_path / "large.json").open("wb") as file:
        file.truncate(text.MAX_FILE_BYTES + 1)
    with pytest.raises(sc.InputError, match="larger than the limit of 512 MB"):
        sc.load(tmp_path / "large.json")


amounts = st.fractions(min_value=Fraction(1, 1000), max_value=10**15, max_denominator=10**20)


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.lists(st.lists(amounts, min_size=1, max_size=3), min_size=1, max_size=3), st.booleans())
def test_saved_instances_come_back_exactly(tmp_path_factory, times, as_lines):
    file = tmp_path_factory.getbasetemp() / ("saved.jsonl" if as_lines else "saved.json")
    sc.save([outsourcing([{"p": p, "q": 0} for p in row]) for row in times], file)
    assert [[job.p for job in instance.jobs] for instance in sc.load_all(file)] == times


SAMPLES = [
    ("x.json", ONE, {}),
    ("x.csv", "alpha,1\nbeta,2\nid,p,q\nJ1,2.5,3\nJ2,1,0\n", {"problem": "outsourcing"}),
    ("x.csv", "k;1\nbudget;2\nid;w1;w2\nJ1;2,5;3\nJ2;1;4\n", {"problem": "resources"}),
    ("x.csv", "p,g,alpha,beta,gamma\n1,a,2,3,4\n1,b,2,3,4\n", {"problem": "due-dates"}),
    ("x.csv", "agent,p,d,start,end\nA,1,2,,\nB,,,1,4\n", {"problem": "two-agent-tardiness"}),
    ("x", "2 5\n1 2\n3 4\n", {"format": "knapsack"}),
    ("x", "2\n1 2\n3 4\n", {"format": "orlib-assignment"}),
]
junk = st.binary(max_size=3) | st.text('0123-.,;e"[]{}\n\t /²', max_size=4).map(str.encode)


@settings(max_examples=250, derandomize=True, deadline=None)
@given(st.sampled_from(SAMPLES), st.lists(st.tuples(st.integers(0, 80), st.integers(0, 9), junk)))
def test_a_damaged_file_gives_instances_or_an_input_error(tmp_path_factory, sample, edits):
    name, content, options = sample
    raw = bytearray(content.encode())
    for start, length, replacement in edits[:3]:
        raw[start : start + length] = replacement
    file = tmp_path_factory.getbasetemp() / name
    file.write_bytes(raw)
    try:
        outcome = [instance.n > 0 for instance in sc.load_all(file, **options)]
    except sc.InputError as error:
        outcome = [str(file) in str(error)]
    assert outcome
    assert all(outcome)


@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.parametrize("problem", BUILT_IN)
def test_a_written_schedule_has_the_same_cost(tmp_path, problem, suffix):
    result = sc.solve(instance := example(problem))
    file = save_result(result, tmp_path / f"out.{suffix}")
    assert sc.evaluate(instance, file) == pytest.approx(result.objective, rel=1e-12)


@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.parametrize("price", [0, 50])
def test_names_and_long_decimals_survive_in_a_schedule(tmp_path, suffix, price):
    long = Fraction("100000000.00000001")
    instance = outsourcing([{"id": name, "p": long, "q": price * long} for name in NAMES])
    result = sc.solve(instance)
    assert len(result.schedule.pieces) == (len(NAMES) if price else 0)
    file = save_result(result, tmp_path / f"out.{suffix}")
    assert sc.evaluate(instance, file) == result.objective
    if suffix == "xlsx":
        assert {cell.data_type for cell in load_workbook(file).active["A"]} == {"s"}
    if suffix == "csv":
        assert "\n'=1+1," in file.read_text("utf-8-sig")


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_stored_samples_still_open(suffix):
    instance = sc.load(DATA / "stored" / "instance-1.json")
    assert sc.evaluate(instance, DATA / "stored" / f"schedule-1.{suffix}") == 20


@pytest.mark.parametrize(
    ("schedule", "message"),
    [
        ({"schedule": [{"job": "J1", "start": 0}]}, r"schedule\[0\].end: is missing"),
        ({"schedule": [], "outsorced": []}, "did you mean 'outsourced'"),
        ({"schedule": [], "status": "infeasible"}, "has no schedule"),
        ({"schedule": [], "problem": "batching"}, "the instance is of 'outsourcing'"),
        ({"schedule": [], "format_version": 2}, "upgrade it"),
        ({"jobs": []}, "is an instance"),
    ],
)
def test_an_unreadable_schedule_is_no_broken_rule(schedule, message):
    with pytest.raises(sc.InputError, match=message):
        sc.evaluate(example("outsourcing"), schedule)


def test_a_failed_write_keeps_the_old_file(tmp_path):
    (file := tmp_path / "kept.json").write_text("old")
    with suppress(sc.InputError), replacing(file) as scratch:
        scratch.write_text("half")
        raise OSError(28, "No space left on device")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("kept.json", "old")]


def test_a_chart_keeps_names_as_text_and_marks_an_overlap(tmp_path):
    instance = outsourcing([{"id": name, "p": 2, "q": 1} for name in NAMES], due_date=3)
    rows = [{"job": name, "start": at, "end": at + 2} for at, name in enumerate(NAMES)]
    sc.gantt(instance, rows, tmp_path / "chart.svg")
    texts = list(ElementTree.parse(tmp_path / "chart.svg").getroot().itertext())
    assert {*NAMES, "overlap", "due date"} <= set(texts)
    assert any(words.startswith("invalid (overlap") for words in texts)


def test_escaping():
    assert escaping.latex("a_b & 50% \\x") == r"a\_b \& 50\% \textbackslash{}x"
    assert escaping.latex("工") == "{[}U+5DE5{]}"
    assert escaping.latex("工_", keep_cjk=True) == r"工\_"
    assert escaping.markdown("<b>|a_b") == r"\<b\>\|a_b"
    assert escaping.printable("a\x1b[0m\n") == r"a\x1b[0m\n"


@settings(max_examples=100, derandomize=True)
@given(st.text("'=+-@ \t1a", max_size=5))
def test_a_csv_cell_is_no_formula_and_reads_back(name):
    cell = escaping.csv_cell(name)
    assert not cell.lstrip().startswith(("=", "@"))
    assert escaping.from_csv_cell(cell) == name


@pytest.mark.parametrize(
    "text",
    ['{"id": "a:b", "p": 1, "p": 2}', '{"a": {"x": 1}, "a": 2}', '[[{"a": [{"p": 1, "p": 1}]}]]'],
)
def test_a_repeated_key_is_found_at_any_depth_and_beside_colons(text):
    with pytest.raises(sc.InputError, match="appears twice"):
        json_value(text, "file")
    assert json_value('{"id": "a:b", "p": {"q": 1}}', "file") == {"id": "a:b", "p": {"q": 1}}


def test_loading_leaves_the_cycle_collector_as_it_was(tmp_path):
    with pytest.raises(sc.InputError):
        sc.load(tmp_path / "absent.json")
    assert gc.isenabled()
    gc.disable()
    try:
        sc.load(ROOT / "examples" / "batching.json")
        assert not gc.isenabled()
    finally:
        gc.enable()
