"""Telling a file's format from its first bytes, and unpacking it."""

from __future__ import annotations

import bz2
import gzip
import lzma
import zipfile
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import IO, Any

from ..progress import check_in
from . import limits

TEXT, WORKBOOK, PARQUET, ORANGE = "text", "workbook", "parquet", "orange"
_UNPACKERS: dict[bytes, Callable[[Path], Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh91AY": bz2.open,
    b"\xfd7zXZ": lzma.open,
}
_FOREIGN = {
    b"%PDF": "a PDF document",
    b"$FL2": "an SPSS file",
    b"<stata_dta": "a Stata file",
    b"SQLite format": "an SQLite database",
    b"\x28\xb5\x2f\xfd": "compressed with Zstandard",
    b"7z\xbc\xaf": "a 7-Zip archive",
}
_ORANGE_ONLY = {".pkl", ".pickle", ".basket", ".bsk"}
_BLOCK = 1 << 22  # bytes


def format_of(path: Path) -> str:
    with path.open("rb") as file:
        start = file.read(16)
    if _ORANGE_ONLY & {own.lower() for own in path.suffixes[-2:]}:
        return ORANGE
    if start.startswith(b"PAR1"):
        return PARQUET
    if start.startswith(b"\xd0\xcf\x11\xe0") or (
        start.startswith(b"PK\3\4") and _is_workbook(path)
    ):
        return WORKBOOK
    for magic, kind in _FOREIGN.items():
        if start.startswith(magic):
            raise ValueError(f"'{path.name}' is {kind}. Save its table as CSV or Excel.")
    return TEXT


def _is_workbook(path: Path) -> bool:
    try:
        with zipfile.ZipFile(path) as archive:
            return bool({"[Content_Types].xml", "content.xml"} & set(archive.namelist()))
    except zipfile.BadZipFile as error:
        raise ValueError(f"'{path.name}' is damaged or cut off: {error}.") from error


def unpacked(path: Path, folder: Path) -> Path:
    """Give the file itself, or its content in `folder` if it is compressed."""
    with path.open("rb") as file:
        start = file.read(8)
    start = b"BZh9" + start[4:] if start.startswith(b"BZh") else start  # the digit is its level
    opener = next((own for magic, own in _UNPACKERS.items() if start.startswith(magic)), None)
    if start.startswith(b"PK\3\4") and not _is_workbook(path):
        opener = _only_member
    if opener is None:
        return path
    most = max(limits.UNPACKED, limits.MOST_RATIO * path.stat().st_size)
    target = folder / path.stem
    try:
        with opener(path) as packed, target.open("wb") as plain:
            while block := packed.read(_BLOCK):
                check_in()
                if plain.write(block) and plain.tell() > most:
                    raise ValueError(
                        f"'{path.name}' unpacks to over {most / 1e6:,.0f} MB, which is the limit "
                        "for a file of its size. Unpack it yourself, and open that."
                    )
    except (
        EOFError,
        OSError,
        lzma.LZMAError,
        zlib.error,
        zipfile.BadZipFile,
        RuntimeError,
    ) as error:
        raise ValueError(f"'{path.name}' cannot be unpacked: {error}.") from error
    return target


def _only_member(path: Path) -> IO[bytes]:
    with zipfile.ZipFile(path) as archive:
        names = [own.filename for own in archive.infolist() if not own.is_dir()]
        names = [name for name in names if not name.startswith(("__MACOSX/", "."))]
        if len(names) != 1:
            raise ValueError(f"'{path.name}' holds {len(names)} files. Unpack it, and open one.")
        return archive.open(names[0])
