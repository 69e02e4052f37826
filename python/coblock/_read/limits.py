"""The largest files that are read. docs/input-files.md states these numbers."""

MAX_BYTES = 2 * 2**30  # of text, after decompression
MAX_WORKBOOK_BYTES = 512 * 2**20  # of an xlsx file's parts, after decompression
MAX_LINES = 200_000_000
MAX_LINE_LENGTH = 64 * 2**20
MAX_CELLS = 500_000_000
MAX_WORKBOOK_CELLS = 50_000_000
MAX_NODES = 100_000_000  # rows or columns that a Matrix Market header may claim
MAX_CATEGORIES = 256  # as the engine; checked here too, to name the column
