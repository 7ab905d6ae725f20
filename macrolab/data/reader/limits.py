"""How much the reader takes on."""

from macrolab.errors import MacrolabError

MAX_FILE_BYTES = 20_000_000
MAX_UNPACKED_BYTES = 50_000_000
MAX_CELLS = 5_000_000
MAX_ROWS = 500_000
MAX_SHEETS = 200

ADVICE = "Download fewer series or a shorter span."


def check_bytes(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise MacrolabError(f"The file is larger than the limit of {MAX_FILE_BYTES // 10**6} MB. {ADVICE}")


def check_unpacked(size: int) -> None:
    if size > MAX_UNPACKED_BYTES:
        raise MacrolabError(f"The file unpacks to more than the limit of {MAX_UNPACKED_BYTES // 10**6} MB. {ADVICE}")


def check_shape(rows: int, columns: int) -> None:
    if rows > MAX_ROWS or rows * columns > MAX_CELLS:
        raise MacrolabError(
            f"The table is larger than the limit of {MAX_ROWS:,} rows or {MAX_CELLS:,} cells, empty ones included. "
            + ADVICE
        )


def check_sheets(count: int) -> None:
    if count > MAX_SHEETS:
        raise MacrolabError(f"The file has more than the limit of {MAX_SHEETS} sheets. Save the one you need alone.")
