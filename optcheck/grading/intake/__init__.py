"""Finding each student's files in a download."""

from .download import Download, open_download
from .student import Student, Submission
from .unpack import Bundle, collect, expand

__all__ = ["Bundle", "Download", "Student", "Submission", "collect", "expand", "open_download"]
