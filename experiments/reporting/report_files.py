"""Replacing the files of an earlier report, and none of a user's."""

import hashlib
import json
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from ...formats.output import write_bytes, write_json
from ...problems.errors import InputError

MANIFEST = ".report.json"
FORMAT_VERSION = 1

_SUBFOLDERS = ("tables", "figures")


def save(folder: Path, files: Mapping[str, bytes]) -> None:
    """Write files by relative name, and remove the earlier report's, unless they were edited."""
    earlier = _read_manifest(folder / MANIFEST)
    own = {
        name: digest
        for name, digests in earlier.items()
        if (file := folder / name).parent in (folder, *(folder / sub for sub in _SUBFOLDERS))
        and file.is_file()
        and (digest := _digest(file.read_bytes())) in digests
    }
    for name, content in files.items():
        file = folder / name
        if (
            name not in own
            and file.exists()
            and not (file.is_file() and file.read_bytes() == content)
        ):
            cause = "is not as schedcheck left it, and the report would overwrite it; move it away"
            raise InputError(f"{cause} and run `schedcheck report` again", source=str(file))
    new = {name: [_digest(content)] for name, content in files.items()}
    # Both versions are noted first, so that no interruption leaves ours looking like a user's.
    both = {name: [digest, *new.get(name, [])] for name, digest in own.items()}
    _write_manifest(folder, new | both)
    for name in own.keys() - files.keys():
        (folder / name).unlink()
    for name, content in files.items():
        write_bytes(folder / name, content)
    _write_manifest(folder, new)
    for emptied in {Path(name).parent.name for name in own} & set(_SUBFOLDERS):
        with suppress(OSError):
            (folder / emptied).rmdir()


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _write_manifest(folder: Path, digests: Mapping[str, list[str]]) -> None:
    write_json(folder / MANIFEST, {"format_version": FORMAT_VERSION, "files": digests})


def _read_manifest(file: Path) -> dict[str, list[str]]:
    if not file.exists():
        return {}
    try:
        data = json.loads(file.read_bytes())
        if (version := data["format_version"]) != FORMAT_VERSION:
            cause = f"has format {version}, and this schedcheck reads {FORMAT_VERSION}; upgrade it"
            raise InputError(cause, source=str(file))
        return {name: list(digests) for name, digests in data["files"].items()}
    except (json.JSONDecodeError, UnicodeError, KeyError, TypeError, AttributeError):
        cause = "is damaged; delete it and the files of the report, and run the report again"
        raise InputError(cause, source=str(file)) from None
