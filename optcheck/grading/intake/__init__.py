"""Finding each student's files in a download."""

from .download import Download, open_download
from .student import Origin, Student, Submission
from .unpack import Bundle, collect, expand

__all__ = [
    "Bundle",
    "Download",
    "Origin",
    "Student",
    "Submission",
    "collect",
    "expand",
    "open_download",
]
