import json

import pytest

import schedcheck as sc

HALF = "\ud800"
INSTANCE = {"problem": "1|prec|Cmax", "jobs": [{"p": 1}]}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"format_version": HALF}, "format_version: must be a version number"),
        ({"format_version": 2}, "upgrade it"),
        ({"jobs": [{"id": HALF, "p": 1, "after": [HALF]}]}, "form a cycle"),
        ({"problem": f"1|{HALF}|Cmax"}, "unknown constraint"),
    ],
)
def test_an_error_about_half_a_surrogate_pair_can_be_printed(tmp_path, change, message):
    (tmp_path / "bad.json").write_text(json.dumps(INSTANCE | change))
    with pytest.raises(sc.InputError, match=message) as refusal:
        sc.load(tmp_path / "bad.json")
    assert str(refusal.value).isascii()


def test_a_schedules_version_is_checked_in_the_same_way():
    with pytest.raises(sc.InputError, match="must be a version number"):
        sc.evaluate(INSTANCE, {"format_version": HALF, "schedule": []})
