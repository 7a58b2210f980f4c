import csv
import io
import zipfile
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import Workbook

import schedcheck as sc
from schedcheck.formats.tables import grids
from tests.support import ROOT, run_cli

PRICES = {"alpha": 1, "beta": 1}
CLEAN = "id,p,q\nJ1,2.5,1200\nJ2,3,0.1\n"
JOBS = [("J1", Fraction(5, 2), 1200), ("J2", 3, Fraction(1, 10))]


@pytest.fixture
def read(tmp_path):
    def read(content, problem="outsourcing", name="jobs.csv", settings=PRICES, **options):
        file = tmp_path / name
        file.write_bytes(content.encode() if isinstance(content, str) else content)
        return sc.load(file, problem=problem, settings=settings, **options)

    return read


def jobs_of(instance):
    return [(job.id, job.p, job.q) for job in instance.jobs]


def workbook(**sheets):
    book, content = Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        page = book.create_sheet(title)
        for row in rows:
            page.append(row)
    book.save(content)
    return content.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.encode("utf-16-be"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace("\n", ",\n") + ",,,\n",
        f"```csv\n{CLEAN}```\n",
        "sep=;\nid;p;q\nJ1;2,5;1.200\nJ2;3;0,1\n",
        "id;p;q\nJ1;2,5;1\u00a0200\nJ2;\uff13;0,1\n",
        'id,p,q\nJ1,2.5,"1,200"\nJ2,3e0,.1\n',
        "Jobs\n\nOutsourcing Cost (EUR), note,PROCESSING_TIME ,Job\n1200,x,2.5,J1\n\n0.1,,3,J2",
        "p_j,q_j\nmin,EUR\n2.5,1200\n# rush\n3,0.1\n",
        CLEAN + "Total,5.5,1200.1\n",
        workbook(notes=[["p"]], jobs=[[], [None, "p", "q"], [None, 2.5, "1200"], [None, 3, 0.1]]),
    ],
    ids=range(15),
)
def test_ordinary_forms_read_as_the_clean_file(read, content):
    assert jobs_of(read(content)) == JOBS


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("工件一", "gbk"), ("Müller", "cp1252"), ("Деталь", "cp1251"), ("ジョブその一", "cp932")],
)
def test_code_pages(read, caplog, name, encoding):
    assert read(f"id,p,q\n{name},1,2\n".encode(encoding)).jobs[0].id == name
    assert "is not UTF-8" in caplog.text


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "jobs.csv: is empty"),
        ("id,p,q\n", "row 1: there is no job"),
        ("id,p\nJ1,1\n", "row 1: no column 'q' or 'outsourcing cost'"),
        ("id,procesing time,q\nJ1,1,2\n", "'procesing time' looks meant for p"),
        ("p,duration,q\n1,2,3\n", "'p' and 'duration' both give p"),
        ("id,p,q\nJ1,1,2\n\nJ2,-1,2\n", "row 4, column p: must be positive, not -1"),
        ("id,p,q\nJ1,nan,2\n", "row 2, column p: must be a finite number"),
        ("id,p,q\nJ1,1,2\nJ1,1,2\n", "row 3, column id: duplicate id 'J1'"),
        ("id,p,q\nJ1,1,2\n,1,2\n", "row 3, column id: is empty"),
        ("id,p,q\nJ1,1,2\nJ2,1", "row 3, column q: is empty"),
        ("id,p,q\nJ1,2,5,3\n", "row 2: has 4 cells, but the header names 3"),
        ('p,q,note\n1,2,"open\n3,4,x\n', "row 2: opens a quotation mark"),
        ("id;p;q\nJ1;1.234;2\n", "row 2, column p: '1.234' is ambiguous"),
        ('id,p,q\nJ1,"1,234",2\n', "'1,234' is ambiguous"),
        ("id,p,q\nJ1,2\u00b2,2\n", "must be a number"),
        ("id,p,q\nJ1,1,2\nTotal,5,5\n", "row 3: looks like totals"),
        ("p,q,deadline\n1,2,5\n1,2,6\n", "row 3, deadline: differs from row 2"),
        (b"\xd0\xcf\x11\xe0\0\0", "old .xls"),
        (workbook(a=[["p", "q"], [1, 2]])[:900], "damaged or cut off"),
        (workbook(a=[["p", "q"], [1, 2]], b=[["p", "q"], [3, 4]]), "choose with --sheet"),
    ],
    ids=range(20),
)
def test_bad_tables_name_the_place_and_the_cause(read, content, message):
    with pytest.raises(sc.InputError) as error:
        read(content)
    assert message in str(error.value)
    assert "jobs.csv" in str(error.value)


def test_options_resolve_what_is_ambiguous(read):
    assert read("p;q\n1.234;2\n", decimal="comma").jobs[0].p == 1234
    assert read("p;q\n1.234;2\n", decimal="point").jobs[0].p == Fraction("1.234")
    assert read("Minutes,p,q\n7,1,2\n", columns={"p": "minutes"}).jobs[0].p == 7
    assert read("id,p,q\n작업,1,2\n".encode("cp949"), encoding="cp949").jobs[0].id == "작업"
    two = workbook(a=[["p", "q"], [1, 2]], b=[["p", "q"], [3, 4]])
    assert read(two, sheet="b").jobs[0].p == 3


def test_instance_keys_come_from_the_table_unless_they_are_set(read):
    text = "alpha,2\nbeta = 3\np,q,Deadline\n1,2,9\n1,2,\n"
    instance = read(text, settings={})
    assert (instance.alpha, instance.beta, instance.deadline) == (2, 3, 9)
    assert read(text, settings={"deadline": 4}).deadline == 4
    assert read("p\n1\n2\n", settings={**PRICES, "q": 5}).jobs[1].q == 5


@pytest.mark.parametrize(
    ("problem", "text", "settings", "expected"),
    [
        (
            "due-dates",
            "p,group,alpha,beta,gamma\n1,x,2,3,4\n5,,6,7,\n8,y,9,1,2\n",
            {},
            {
                "jobs": [{"p": 1}, {"p": 5}, {"p": 8}],
                "groups": [
                    {"alpha": [2, 6], "beta": [3, 7], "gamma": 4},
                    {"alpha": [9], "beta": [1], "gamma": 2},
                ],
            },
        ),
        (
            "due-dates",
            "p\n2,5\n",
            {"alpha": 1, "beta": 2, "gamma": 3},
            {"jobs": [{"p": 2.5}], "groups": [{"alpha": [1], "beta": [2], "gamma": 3}]},
        ),
        (
            "two-agent-tardiness",
            "agent,p,due date,weight,start,end\nA,4,-1,2,,\nB,,,,1,4\n",
            {},
            {"jobs": [{"p": 4, "d": -1, "w": 2}], "windows": [[1, 4]]},
        ),
        (
            "batching",
            "agent,p,d\na,3,5\nAgent B,2\n",
            {"objective": "max-lateness", "bound_b": 7},
            {"jobs": [{"agent": "A", "p": 3, "d": 5}, {"agent": "B", "p": 2}]},
        ),
        *(
            ("resources", text, {"k": 2, "budget": 1}, {"jobs": [{"workloads": w} for w in rows]})
            for rows in [[[3, 4.5], [5, 2]]]
            for text in (
                "Place 2,Place 1\n4.5,3\n2,5\n",
                "1;2\n3;4,5\n5;2\n",
                'job,workloads\nJ1,3 4.5\nJ2,"[5, 2]"\n',
            )
        ),
    ],
)
def test_every_problem_has_a_table(read, problem, text, settings, expected):
    model = type(instance := read(text, problem, settings=settings))
    keys = {key: value for key, value in settings.items() if key in model.model_fields}
    assert instance == model.from_dict(expected | keys)


@pytest.mark.parametrize(
    ("problem", "text", "message"),
    [
        ("due-dates", "p,alpha,beta,gamma\n1,1,1,1\n1,1,1,2\n", "row 3, column gamma: differs"),
        ("due-dates", "p,g,alpha,beta,gamma\n1,a,1,1,1\n1,b,1,1,1\n1,a,1,1,1", "row 4, column g"),
        ("two-agent-tardiness", "p,d,wieght\n1,2,3\n", "'wieght' looks meant for w"),
        ("two-agent-tardiness", "p,d,w\n1,2,3\n1,2", "row 3, column w: is missing"),
        (
            "two-agent-tardiness",
            "agent,p,d,start,end\nA,1,1,,\nB,,,1,4\nB,,,3,5\n",
            "row 4, windows: [3, 5] overlaps [1, 4]",
        ),
        ("resources", "w1,w2\n1,2\n3\n", "row 3, column w2: is empty"),
        ("resources", "w1,w2\n1,2\n3,0\n", "row 3, column w2: must be positive"),
        ("resources", "w1,w3\n1,2\n3,4\n", "must be numbered 1 to 2"),
        ("resources", "w1;w2\n1;2;3\n3;4\n", "row 2: has 3 cells"),
    ],
)
def test_each_form_refuses_its_own_faults(read, problem, text, message):
    with pytest.raises(sc.InputError) as error:
        read(text, problem, settings={"k": 1, "budget": 1} if problem == "resources" else {})
    assert message in str(error.value)


def test_a_plugin_gets_a_column_per_job_field(tmp_path):
    (tmp_path / "jobs.csv").write_text("processing time,A,b\n3,1,2\n")
    plugin = ROOT / "examples" / "common_due_date.py"
    options = ["--plugin", plugin, "--problem", "common-due-date", "--set", "due_date=1"]
    assert "objective 4" in run_cli("solve", tmp_path / "jobs.csv", *options).stdout


def test_limits_come_before_the_cells(read, monkeypatch):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", " " * 2**21)
    monkeypatch.setattr(grids, "MAX_FILE_BYTES", 2**20)
    monkeypatch.setattr(grids, "MAX_CELLS", 5)
    with pytest.raises(sc.InputError, match="unpacks to 2 MB, over the limit of 1 MB"):
        read(packed.getvalue())
    for content in (CLEAN, workbook(a=[["p", "q"], [1, 2], [3, 4]])):
        with pytest.raises(sc.InputError, match="limit of 5 cells"):
            read(content)


amounts = st.decimals(min_value="0.01", max_value=10**12, places=2)
names = st.text("aZ9_ ,;\"'工é", min_size=1).map(lambda text: f"j{text}x")


@settings(max_examples=60, derandomize=True, deadline=None)
@given(
    st.dictionaries(names, st.tuples(amounts, amounts), min_size=1, max_size=5),
    st.permutations(range(3)),
    st.sampled_from([(",", "."), (";", ","), ("\t", "."), ("\t", ",")]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
)
def test_any_dialect_gives_the_exact_jobs(tmp_path_factory, jobs, order, marks, encoding):
    rows = [[job, *(str(x).replace(".", marks[1]) for x in pair)] for job, pair in jobs.items()]
    text = io.StringIO()
    reordered = ([row[at] for at in order] for row in [["ID", "p", "Q"], *rows])
    csv.writer(text, delimiter=marks[0]).writerows(reordered)
    file = tmp_path_factory.getbasetemp() / "dialect.csv"
    file.write_bytes(text.getvalue().encode(encoding))
    instance = sc.load(file, problem="outsourcing", settings=PRICES)
    assert jobs_of(instance) == [(job, Fraction(p), Fraction(q)) for job, (p, q) in jobs.items()]


T = "two-agent-tardiness"
FORMULA = [["p", "q", "deadline"], [3, 100, "=1+2"], [2, 100, "=1+2"]]


def edited(content, old, new):
    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(packed, "w") as target:
        parts = {name: source.read(name).replace(b"<v />", b"<v/>") for name in source.namelist()}
        parts = {name: part.replace(b"<v></v>", b"<v/>") for name, part in parts.items()}
        assert any(old in part for part in parts.values())
        for name, part in parts.items():
            target.writestr(name, part.replace(old, new))
    return packed.getvalue()


@pytest.mark.parametrize(
    ("rows", "cell"),
    [
        (FORMULA, "C2"),
        ([["deadline", "=1+2"], ["p", "q"], [3, 100]], "B1"),
        ([["p", "q"], [3, 100], ["=A2", "=B2"]], "A3"),
        ([["id", "p", "q"], ['="a"', 3, 100]], "A2"),
    ],
)
def test_a_formula_without_a_value_is_refused(read, rows, cell):
    content = workbook(a=rows)
    for saved in (content, edited(content, b"<v/>", b"<v>0</v>")):
        with pytest.raises(sc.InputError, match=f"cell {cell} is a formula without a stored value"):
            read(saved)


def test_a_calculated_formula_is_read(read):
    content = workbook(a=FORMULA)
    assert sc.solve(read(edited(content, b"<v/>", b"<v>3</v>"))).objective == 100
    zero = edited(edited(content, b"<v/>", b"<v>0</v>"), b'fullCalcOnLoad="1"', b"")
    assert read(zero).deadline == 0


@pytest.mark.parametrize(
    "header", ["job_index,processing_time,tardiness_unit_time_cost,due_date", "start,p,w,d"]
)
def test_weights_are_found(read, header):
    instance = read(f"{header}\n1,4,1,4\n2,5,9,5\n3,2,3,6\n", T, settings={})
    assert sc.solve(instance).objective == 10


@pytest.mark.parametrize(
    ("problem", "content", "note"),
    [
        (T, "p,d,urgency\n1,2,3\n", "every w was taken as 1; to change that, give --column w=NAME"),
        (T, "start,p,d\n9,1,2\n", "columns not used: 'start'"),
        (T, "p;d\n1;2;3\n", "column 3 (it has no name)"),
        (T, "p,,d\n1,2,3\n", "column 2 (it has no name)"),
        (T, "agent,p,d,start,end\nA,1,2,7,\nB,,,1,4\n", "row 2, column start: cells not used"),
        (T, "agent,p,d,start,end\nA,1,2,,\nB,9,,1,4\n", "row 3, column p: cells not used"),
        (T, "p (min),d (hours)\n1,2\n", "different units (min, hours)"),
        (T, "p,d\nmin,h\n1,2\n", "different units (min, h)"),
        ("outsourcing", "p,q,dedline\n1,2,3\n", "the instance has no deadline"),
        ("outsourcing", "p,q,deadline\n1,2,\n", "columns not used: 'deadline'"),
        ("outsourcing", "dedline,17\np,q\n1,2\n", "above the header not used: 1 ('dedline 17')"),
        ("outsourcing", "deadline 17\np,q\n1,2\n", "above the header not used: 1"),
        ("outsourcing", "id,p,q\na,1,2\ndeadline,17,0\n", "'deadline' was read as a job"),
        ("outsourcing", workbook(a=[["p", "q"], [1, 2]], b=[["deadline", 3]]), "not used: "),
        (
            "outsourcing",
            edited(workbook(a=[["p", "q"], [1, 2]]), b'<row r="2"', b'<row r="2" hidden="1"'),
            "has hidden rows",
        ),
        ("1||Lmax", "p,d,release date\n1,2,3\n", "'release date' (`r` needs `rj`)"),
    ],
    ids=range(16),
)
def test_nothing_is_dropped_without_a_note(read, caplog, problem, content, note):
    read(content, problem, settings=PRICES if problem == "outsourcing" else {})
    assert note in caplog.text


def test_a_plain_table_gets_no_note(read, caplog):
    read("Orders of week 17\nid,p (min),d (minutes)\na,1,2\n", T, settings={})
    assert read("p,q,Deadline (h)\n1,2,3\n").deadline == 3
    assert not caplog.text


def test_money(read):
    instance = read('p,cost,deadline\n1,$6,4\n2,"$ 1,200.50",\n')
    assert [job.q for job in instance.jobs] == [6, Fraction("1200.5")]
    assert read("p;cost\n1;6,5 €\n").jobs[0].q == 6.5
    with pytest.raises(sc.InputError, match=r"row 3, column cost: .* another currency"):
        read("p,cost\n1,$6\n2,€7\n")


@pytest.mark.parametrize(
    ("name", "text", "jobs", "keys"),
    [
        ("1/r_j/L_{\\max}", "p,release date,due date\n1,2,3\n", [{"p": 1, "r": 2, "d": 3}], {}),
        ("F||Cmax", "M2,M1\n4,3\n", [{"p": [3, 4]}], {}),
        ("F2||Cmax", 'p\n"3,4"\n5 6\n', [{"p": [3, 4]}, {"p": [5, 6]}], {}),
        ("Q||Cmax", "speeds,1,2.5\np\n3\n", [{"p": 3}], {"speeds": [1, 2.5]}),
        (
            "J2||Cmax",
            "route1,p1,route2,p2\n2,3,1,4\n1,5,,\n",
            [{"p": [3, 4], "route": [2, 1]}, {"p": [5], "route": [1]}],
            {},
        ),
        (
            "P|prec,Mj|Cmax",
            'machines,2\np,eligible,predecessors\n1,"1,2",-\n2,2,\n3,1,1 2\n',
            [
                {"p": 1, "eligible": [1, 2]},
                {"p": 2, "eligible": [2]},
                {"p": 3, "eligible": [1], "after": ["J1", "J2"]},
            ],
            {"machines": 2},
        ),
        (
            "1|prec|Cmax",
            'id,p,after\nNA,1,\nsaw it,2,NA\nc,3,saw it\nd,4,"c, saw it"\n',
            [
                {"id": "NA", "p": 1},
                {"id": "saw it", "p": 2, "after": ["NA"]},
                {"id": "c", "p": 3, "after": ["saw it"]},
                {"id": "d", "p": 4, "after": ["c", "saw it"]},
            ],
            {},
        ),
        (
            "1|sij|Cmax",
            "p,setup 1,setup 2\n1,0,5\n2,7,0\n",
            [{"p": 1}, {"p": 2}],
            {"setups": [[0, 5], [7, 0]]},
        ),
    ],
)
def test_tables_of_names_in_notation(read, caplog, name, text, jobs, keys):
    instance = read(text, name, settings={})
    assert instance == type(instance).from_dict({"jobs": jobs, **keys})
    assert not caplog.text
