import re
from pathlib import Path

PAGE = Path(__file__).parents[3] / "docs" / "files.md"


def test_the_commands_run_as_written_and_print_what_is_shown(run):
    blocks = re.findall(r"```console\n(.*?)```", PAGE.read_text(encoding="utf-8"), re.DOTALL)
    sessions = [part for block in blocks for part in block.split("$ optcheck ")[1:]]
    assert len(sessions) > 5
    for session in sessions:
        command, *shown = session.splitlines()
        output = run(command, int(bool({"Failed.", "Inconclusive."} & set(shown))))
        for line in filter(lambda line: line != "…", shown):
            assert " ".join(line.split()) in " ".join(output.split())
