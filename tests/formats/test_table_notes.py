import pytest

import schedcheck as sc

JOBS = ["A,3,1", "B,4,2", "C,4,7"]
SUMMARIES = [
    *("Total,11,10", "Sum of p,11,", "Σ,11,10", "合计,11,10", "Mean,3.67,3.33", "Avg.,3.7,"),
    *("Median,4,2", "MAX,4,7", "min,3,1", "Count,3,3", "Std. dev.,0.577,3.215"),
]


@pytest.fixture
def read(tmp_path):
    def read(*rows, problem="1||sum wjCj"):
        (tmp_path / "jobs.csv").write_text("\n".join(rows), encoding="utf-8")
        return sc.load(tmp_path / "jobs.csv", problem=problem)

    return read


@pytest.mark.parametrize("place", range(4))
def test_summaries_are_left_out_in_any_position(read, caplog, place):
    instance = read("id,p,w", *JOBS[:place], *SUMMARIES, *JOBS[place:])
    assert instance == read("id,p,w", *JOBS)
    assert caplog.text.count("was left out") == len(SUMMARIES)


def test_subtotals_are_left_out(read):
    rows = [*JOBS[:2], "Subtotal,7,3", JOBS[2], "Subtotal,4,7", "Grand total,11,10"]
    assert read("id,p,w", *rows) == read("id,p,w", *JOBS)


@pytest.mark.parametrize(
    ("rows", "n", "note"),
    [
        (["id,p,w", *JOBS, "Max,4,1"], 4, "row 5: 'Max' was read as a job"),
        (["id,p,w", "Total,5,5", *JOBS], 4, "row 2: 'Total' was read as a job"),
        (["p,w,remark", "3,1,", "4,2,", "7,3,total"], 2, "row 4: 'total' was left out"),
        (["p,w", "3,1", "4,2", "7,3"], 3, "row 4: was read as a job, but is the sum"),
        (["id,p,w", *(f"sum {k},1,1" for k in range(60))], 60, "60 rows have names such as"),
    ],
)
def test_a_doubtful_row_has_a_note(read, caplog, rows, n, note):
    assert read(*rows).n == n
    assert note in caplog.text


def test_ordinary_names_have_no_note(read, caplog):
    assert read("id,p,w,remark", "Maxine,3,1,max", "summer,4,2,", "admin,7,3,").n == 3
    assert [text.rpartition(": ")[2] for text in caplog.messages] == ["'remark'"]


@pytest.mark.parametrize(
    ("problem", "key"), [("1||sum wjCj", "w"), ("1|rj|Cmax", "r"), ("1|qj|Cmax", "q")]
)
def test_no_default_is_announced_for_a_column_that_is_needed(read, caplog, problem, key):
    with pytest.raises(sc.InputError, match=f"no column '{key}'.* --column {key}=NAME"):
        read("p,priority", "3,1", problem=problem)
    assert not caplog.text


def test_a_column_of_empty_cells_has_the_default_that_its_note_gives(read, caplog):
    assert [job.w for job in read("p,w", "3,", "4,").jobs] == [1, 1]
    assert "empty cells (2) count as 1" in caplog.text


def test_successors_are_not_taken_for_predecessors(read, caplog):
    read("id,p,successors", "A,3,B", "B,1,", problem="1|prec|sum Cj")
    assert "give each job's predecessors instead" in caplog.text
    assert "no column gives the jobs' predecessors, so they have none" in caplog.text
