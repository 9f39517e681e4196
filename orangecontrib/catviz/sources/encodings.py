"""The encoding of a text file."""

from __future__ import annotations

import codecs
import re
from pathlib import Path

from charset_normalizer import from_bytes

from ..progress import check_in

UTF8, WESTERN = "utf-8", "cp1252"
#: Those that programs save tables in, with the names that people know them by.
ENCODINGS = {
    UTF8: "UTF-8",
    "utf-16": "UTF-16",
    WESTERN: "Western (Windows)",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "cp874": "Thai",
    "cp932": "Japanese",
    "gb18030": "Chinese, simplified",
    "cp950": "Chinese, traditional",
    "cp949": "Korean",
    "mac_roman": "Western (Mac)",
    "cp850": "Western (DOS)",
}
_MARKS = (
    ((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "utf-32"),
    ((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE), "utf-16"),
    (codecs.BOM_UTF8, UTF8),
)
#: The letters beyond ASCII that one language has, for the encodings of the Latin script.
_ALPHABETS = {
    WESTERN: "äöüß àâçéèêëîïôûùœ áéíóúñüº áâãàçéêíóôõú àèéìòù åäöé æøåé áéíóúðæö éëïöü",
    "cp1250": "ąćęłńóśźż áčďéěíňóřšťúůýž áäčďéíľĺňóôŕšťúýž áéíóöőúüű čćđšž ăâîşţ",
    "cp1254": "çğıöşüâi",
    "cp1257": "ąčęėįšųūž āčēģīķļņšūž õäöüšž",
}
#: The block in which each Chinese encoding has its common characters.
_CHINESE = {"gb18030": re.compile(rb"[\xb0-\xd7][\xa1-\xfe]"), "cp950": re.compile(rb"[\xa4-\xc6]")}
_BLOCK, _EVIDENCE = 1 << 22, 50_000  # bytes


def find_encoding(path: Path) -> str:
    """Follow a byte order mark; else UTF-8 if all the file is that; else the likeliest."""
    with path.open("rb") as file:
        start = file.read(4096)
        if marked := next((name for marks, name in _MARKS if start.startswith(marks)), None):
            return marked
        even, odd = start[::2].count(0), start[1::2].count(0)
        if max(even, odd) > len(start) / 10 > 5 * min(even, odd):
            return "utf-16-le" if odd > even else "utf-16-be"
        controls = re.findall(rb"[\0-\x08\x0e-\x19]", start)
        if len(controls) > len(start) / 30 and len(set(controls)) > 3:
            raise ValueError("The file holds no text, and is no workbook and no Parquet file.")
        file.seek(0)
        while block := file.read(_BLOCK) + file.readline(_BLOCK):
            check_in()
            if not block.isascii() and not _is_utf8(block):
                return _guess(block)
    return UTF8


def _is_utf8(block: bytes) -> bool:
    """Tell whether it is so, but for a stray byte among very many or a last one that is cut off."""
    text = codecs.getincrementaldecoder(UTF8)("replace").decode(block)
    wrong = text.count("\ufffd") - block.count("\ufffd".encode())
    return 5 * wrong <= len(text) - len(text.encode("ascii", "ignore")) - wrong


def _guess(block: bytes) -> str:
    """Among Latin letters, the alphabet decides. A library tells the other scripts apart."""
    cells = dict.fromkeys(own for own in re.split(rb"[,;\t\r\n]", block) if not own.isascii())
    evidence = b" ".join(cells)[:_EVIDENCE]
    high = len(re.findall(rb"[\x80-\xff]", evidence))
    in_runs = sum(map(len, re.findall(rb"[\x80-\xff]{3,}", evidence)))
    if in_runs > high / 2:
        others = [name for name in ENCODINGS if name not in _ALPHABETS][2:-2]
        if (best := from_bytes(evidence, cp_isolation=others).best()) is not None:
            return _chinese(evidence, best.encoding) if best.encoding in _CHINESE else best.encoding
    return max([*_ALPHABETS, "mac_roman", "cp850"], key=lambda name: _fit(evidence, name))


def _chinese(evidence: bytes, guess: str) -> str:
    """The library may confuse the two in a short text, so count their common characters."""
    pairs = re.findall(rb"[\x81-\xfe].", evidence, re.S)
    counts = {name: sum(map(bool, map(own.match, pairs))) for name, own in _CHINESE.items()}
    return max(counts, key=lambda name: (counts[name], name == guess))


def _fit(evidence: bytes, encoding: str) -> float:
    """Count the letters of one alphabet, less the signs that make no sense within a word."""
    text = evidence.decode(encoding, "replace")
    signs = {own for own in text.lower() if not own.isascii()}
    words = (own for own in re.findall(r"\w+", text.lower()) if re.search("[a-z]", own))
    letters = signs.intersection("".join(words))
    alphabets = _ALPHABETS.get(encoding, _ALPHABETS[WESTERN]).split()
    known: float = max(sum(own in alphabet for own in letters) for alphabet in alphabets)
    if encoding == WESTERN:  # it is the commonest by far, and its tables often mix languages
        known = (known + sum(own in _ALPHABETS[WESTERN] for own in letters)) / 2 + 0.4
    usual = sum(own in "€£°–—’‘“”«»§µ²³×…\xa0" for own in signs)
    inside = r"(?<=[a-z])[^\w\0-\x7f’´–—…\xa0](?=[A-Za-z])|(?<=[a-z])[À-ÞŠŽŸŒ²³¹](?=[a-z])|\ufffd"
    return known + usual - 2 * len(set(re.findall(inside, text)))


def as_utf8(path: Path, encoding: str, folder: Path) -> tuple[Path, int | None]:
    """Give the file in UTF-8, and the first line with bytes that the encoding lacks, if any."""
    try:
        name = codecs.lookup(encoding).name
        decoder = codecs.getincrementaldecoder(name)("replace")
        "".encode(name)  # which fails for a codec that is not for text
    except LookupError as error:
        raise ValueError(f"There is no encoding {encoding!r}.") from error
    if name == UTF8 and _is_valid(path):
        return path, None
    target, damaged, line = folder / "utf-8", None, 1
    with path.open("rb") as file, target.open("w", encoding=UTF8, newline="") as written:
        while True:
            check_in()
            try:
                text = decoder.decode(block := file.read(_BLOCK), not block)
            except UnicodeError as error:
                raise ValueError(f"The file is not in {encoding}: {error}.") from error
            if damaged is None and (at := text.find("\ufffd")) >= 0:
                damaged = line + text.count("\n", 0, at)
            line += text.count("\n")
            written.write(text)
            if not block:
                return target, damaged


def _is_valid(path: Path) -> bool:
    decoder = codecs.getincrementaldecoder(UTF8)()
    with path.open("rb") as file:
        try:
            while block := file.read(_BLOCK):
                check_in()
                decoder.decode(block)
            decoder.decode(b"", True)
        except UnicodeDecodeError:
            return False
    return True
