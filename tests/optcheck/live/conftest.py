import json

import pytest

import optcheck
from optcheck.live import checking, judge
from optcheck.live.check_request import REQUEST, WORK, CheckRequest


@pytest.fixture
def check(monkeypatch, tmp_path):
    """`optcheck.check` with the judge in this process, which saves starting one for each test."""

    def reply(folder):
        asked = CheckRequest(**json.loads((folder / REQUEST).read_text(encoding="utf-8")))
        return json.loads(json.dumps(judge.reply_to(asked, folder / WORK)))

    monkeypatch.setattr(checking, "_reply", reply)
    monkeypatch.chdir(tmp_path)
    return optcheck.check
