"""The sizes beyond which a file is refused, or is left on disk."""

MOST_COLUMNS = 20_000
MOST_CHARACTERS = 1_000_000  # in a cell
LONGEST_LINE = 20_000_000  # characters
#: Bytes that a compressed file may unpack to: so many in any case, or so many times its size.
UNPACKED, MOST_RATIO = 500_000_000, 100
WORKBOOK = 1_000_000_000  # bytes, unpacked
SHEET_CELLS = 50_000_000  # in the rectangle that holds a sheet's values
IN_MEMORY = 30_000_000  # cells; a larger table stays on disk unless it is asked for


def check_columns(count: int) -> None:
    if count > MOST_COLUMNS:
        raise ValueError(
            f"The file has {count:,} columns, and the limit is {MOST_COLUMNS:,}. "
            "Check its separator, or leave some columns out."
        )


def too_long(line: int) -> ValueError:
    return ValueError(
        f"Line {line:,} is too long. The limit is {MOST_CHARACTERS:,} characters in a cell, "
        f"and {LONGEST_LINE:,} in a line."
    )
