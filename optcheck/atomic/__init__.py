"""The one place that writes files, so that no command can lose what a person made.

- `files` replaces one file in one step. By itself it is for optcheck's private files.
- `ledger` remembers what was written, which tells our files from edited and foreign ones.
- `folder` writes by the ledger: it keeps a copy of an edited file, and refuses a foreign one.
- `named` does the same for a single file that the user named, as in `--json FILE`.
"""

from .files import amend, dated, replacing, sole_writer, write
from .folder import KEPT, Folder
from .ledger import Copy
from .named import create, require_apart, require_new, write_through

__all__ = [
    "KEPT",
    "Copy",
    "Folder",
    "amend",
    "create",
    "dated",
    "replacing",
    "require_apart",
    "require_new",
    "sole_writer",
    "write",
    "write_through",
]
