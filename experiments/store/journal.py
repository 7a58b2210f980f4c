"""Choosing SQLite's journal for the disk that a store is on."""

from pathlib import Path

import psutil

_LOCAL = ("ext3", "ext4", "xfs", "btrfs", "zfs", "f2fs", "tmpfs", "overlay", "apfs", "hfs", "ntfs")


def journal_pragmas(folder: Path) -> str:
    """A write-ahead log commits without a disk flush, and a reader holds nobody up.

    It needs memory shared by all who open the file, which a network file system cannot give.
    So any disk that is not known to be local gets the slower rollback journal.
    """
    if _is_local(folder.resolve()):
        return "PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL"
    return "PRAGMA journal_mode = DELETE; PRAGMA synchronous = FULL"


def _is_local(folder: Path) -> bool:
    try:
        mounts = [
            m for m in psutil.disk_partitions(all=True) if folder.is_relative_to(m.mountpoint)
        ]
    except (OSError, psutil.Error):
        return False
    # Of two mounts at one place, the later hides the earlier.
    mount = max(reversed(mounts), key=lambda m: len(m.mountpoint), default=None)
    return mount is not None and mount.fstype.lower() in _LOCAL and "remote" not in mount.opts
