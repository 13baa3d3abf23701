"""The files that a teacher uploads to the platform: gradebook.csv and feedback.zip."""

from .archive import CHANGED, WHOLE
from .writing import write_uploads

ARCHIVES = (WHOLE, CHANGED)

__all__ = ["ARCHIVES", "write_uploads"]
