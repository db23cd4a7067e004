"""How much an archive may hold. The writer and the reader count alike."""

from riskreg import limits

BYTES_A_VALUE = 70  # what a parsed JSON value costs in memory, roughly
# Its files are unpacked one at a time, so their sum costs time and not memory.
LARGEST_FILES_IN_ALL = 40


class Allowance:
    def __init__(self) -> None:
        self.spent = 0

    def spend(self, size: int, name: str = "") -> None:
        """Count one unpacked file, or a baseline as its delta gives it."""
        self.spent += size
        limits.UNPACKED_MB.check(size / limits.MB, name)
        limits.UNPACKED_MB.check(self.spent / LARGEST_FILES_IN_ALL / limits.MB)

    @staticmethod
    def check_json(data: bytes, name: str = "") -> None:
        values = sum(data.count(mark) for mark in (b",", b"[", b"{", b":"))
        limits.READER_MB.check(values * BYTES_A_VALUE / limits.MB, name)
