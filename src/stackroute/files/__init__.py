"""Reading and writing whole files, with the system's errors turned into ours."""

from stackroute.files.paths import FilePath, is_file, require_distinct
from stackroute.files.reading import noting_reads, read_bytes
from stackroute.files.writing import require_writable, write_bytes, write_text

__all__ = [
    "FilePath",
    "is_file",
    "noting_reads",
    "read_bytes",
    "require_distinct",
    "require_writable",
    "write_bytes",
    "write_text",
]
