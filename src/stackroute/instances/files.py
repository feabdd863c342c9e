"""The file helpers that readers and writers use."""

from stackroute.files import FilePath, is_file, read_bytes, require_distinct, require_writable, write_text

__all__ = ["FilePath", "is_file", "read_bytes", "require_distinct", "require_writable", "write_text"]
