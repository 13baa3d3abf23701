"""The judge's process. It starts in the folder that holds the order, and leaves its reply there."""

import json
import os
import shutil
import threading
from dataclasses import asdict
from pathlib import Path
from typing import Any

from .backend import SolverInterrupt
from .order import ORDER, REPLY, WORK, Order
from .page import result_of
from .verdicts import Refused, verdict


def main() -> None:
    folder = Path.cwd()
    threading.Thread(target=_end_with_notebook, args=[folder], daemon=True).start()
    order = Order(**json.loads((folder / ORDER).read_text(encoding="utf-8")))
    (folder / REPLY).write_text(json.dumps(reply_to(order, folder / WORK)), encoding="utf-8")


def reply_to(order: Order, work: Path) -> dict[str, Any]:
    try:
        return asdict(result_of(order, verdict(order, work)))
    except Refused as refused:
        return {"refused": str(refused)}
    except SolverInterrupt:
        return {"interrupted": True}


def _end_with_notebook(folder: Path) -> None:
    os.read(0, 1)
    shutil.rmtree(folder, ignore_errors=True)
    os._exit(1)
