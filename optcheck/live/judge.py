"""The judge's process. It starts in the folder that holds the request, and replies there."""

import json
import os
import shutil
import threading
from dataclasses import asdict
from pathlib import Path
from typing import Any

from .backend import SolverInterrupt
from .check_request import REPLY, REQUEST, WORK, CheckRequest
from .page import result_of
from .verdicts import Refused, verdict


def main() -> None:
    folder = Path.cwd()
    threading.Thread(target=_end_with_notebook, args=[folder], daemon=True).start()
    asked = CheckRequest(**json.loads((folder / REQUEST).read_text(encoding="utf-8")))
    (folder / REPLY).write_text(json.dumps(reply_to(asked, folder / WORK)), encoding="utf-8")


def reply_to(asked: CheckRequest, work: Path) -> dict[str, Any]:
    try:
        return asdict(result_of(asked, verdict(asked, work)))
    except Refused as refused:
        return {"refused": str(refused)}
    except SolverInterrupt:
        return {"interrupted": True}


def _end_with_notebook(folder: Path) -> None:
    os.read(0, 1)
    shutil.rmtree(folder, ignore_errors=True)
    os._exit(1)
