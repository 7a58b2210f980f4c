"""The store's tables, its format version and the encoding of its JSON.

- `about`: by key, as JSON, the study, seed, versions, and start and finish times.
- `cases`: an instance with a set of methods. `position` is null outside the current study, and
  `evidence` has a disagreement's instance and results.
- `entries`: a method or one of its repeats on a case, with its verdict and `result_key`.
- `results`: every task ever run. `key` digests the instance, the method's code and its limits, and
  `result` is what `solve --json` prints.
- `files`: the digest of each file written beside the store, which tells it from a user's.

`evidence` and `result` are JSON compressed with zlib. The format is SQLite's `user_version`.
Version 1 lacks `entries.seed`: it is read as it is, and gains the column when a run writes to it.
"""

import json
import sqlite3
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from pathlib import Path
from typing import Any

from ...problems.errors import InputError
from ...problems.json_data import to_json

FILE_NAME = "results.sqlite"
FORMAT_VERSION = 2
APPLICATION_ID = int.from_bytes(b"schk")
WAIT_SECONDS = 600
"""Without a write-ahead log, a study and a report of it wait for each other."""

# Costs are text, because SQLite's numbers cannot hold every one of them exactly.
TABLES = f"""
BEGIN;
PRAGMA application_id = {APPLICATION_ID};
PRAGMA user_version = {FORMAT_VERSION};
CREATE TABLE about (key TEXT PRIMARY KEY, value TEXT NOT NULL);
CREATE TABLE files (path TEXT PRIMARY KEY, digest TEXT NOT NULL);
CREATE TABLE machines (id INTEGER PRIMARY KEY, description TEXT UNIQUE NOT NULL);
CREATE TABLE results (
    key TEXT PRIMARY KEY, status TEXT NOT NULL, failure TEXT, objective TEXT, bound TEXT,
    claimed TEXT, seconds REAL NOT NULL, note TEXT, handed_to TEXT,
    machine INTEGER REFERENCES machines, result BLOB NOT NULL
);
CREATE TABLE cases (
    id INTEGER PRIMARY KEY, key TEXT UNIQUE NOT NULL, position INTEGER UNIQUE,
    run INTEGER NOT NULL, variant TEXT NOT NULL, instance TEXT NOT NULL, n INTEGER NOT NULL,
    parameters TEXT NOT NULL, verdict TEXT, papers_fault INTEGER NOT NULL DEFAULT 0,
    optimum TEXT, evidence BLOB
);
CREATE TABLE entries (
    case_id INTEGER REFERENCES cases, place INTEGER, method TEXT NOT NULL, kind TEXT NOT NULL,
    time_limit REAL NOT NULL, solver TEXT, result_key TEXT NOT NULL,
    verdict TEXT, fault TEXT, claim TEXT, seed INTEGER,
    PRIMARY KEY (case_id, place)
) WITHOUT ROWID;
COMMIT;
"""
FROM_VERSION_1 = (
    "BEGIN; ALTER TABLE entries ADD COLUMN seed INTEGER; PRAGMA user_version = 2; COMMIT;"
)


def check_format(database: sqlite3.Connection, file: Path) -> int:
    """Return the format, or 0 without tables. Refuse another program's, and a later one."""
    if not database.execute("SELECT 1 FROM sqlite_master").fetchone():
        return 0
    if database.execute("PRAGMA application_id").fetchone()[0] != APPLICATION_ID:
        raise InputError("was not written by schedcheck; choose another folder", source=str(file))
    version: int = database.execute("PRAGMA user_version").fetchone()[0]
    if not 1 <= version <= FORMAT_VERSION:
        cause = f"has format {version}, and this schedcheck reads {FORMAT_VERSION}; upgrade it"
        raise InputError(cause, source=str(file))
    return version


@contextmanager
def plain_errors(file: Path) -> Iterator[None]:
    """Reword what SQLite says about the disk or the file."""
    try:
        yield
    except sqlite3.Error as error:
        name = getattr(error, "sqlite_errorname", "")
        if name in ("SQLITE_IOERR_LOCK", "SQLITE_IOERR_RDLOCK"):
            cause = "is on a file system that cannot lock files; choose a folder on another disk"
        elif name.startswith(("SQLITE_FULL", "SQLITE_IOERR")):
            cause = f"{error}; free some space and repeat the command. Stored results are kept"
        elif name.startswith(("SQLITE_NOTADB", "SQLITE_CORRUPT")):
            cause = "is damaged, or is no schedcheck store; choose another folder"
        elif name.startswith(("SQLITE_CANTOPEN", "SQLITE_READONLY", "SQLITE_BUSY")):
            cause = str(error)
        else:
            raise
        raise InputError(cause, source=str(file)) from None


def pack(data: Any) -> bytes:
    return zlib.compress(to_json(data).encode(errors="backslashreplace"), 1)


def unpack(packed: bytes) -> Any:
    return json.loads(zlib.decompress(packed), parse_float=_decimal)


def _decimal(text: str) -> float | Fraction:
    """`pack` writes a float as its repr, and more digits only for a fraction."""
    return value if repr(value := float(text)) == text else Fraction(text)
