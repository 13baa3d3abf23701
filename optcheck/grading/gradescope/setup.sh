#!/usr/bin/env bash
# Gradescope runs this once, when it builds the image. It leaves source/python, an interpreter
# that has optcheck's requirements.
set -euo pipefail
cd "${AUTOGRADER_ROOT:-/autograder}/source"

ready() {
    PYTHONPATH="$PWD/lib" "$1" -c '
import sys
assert sys.version_info >= (3, 11)
from importlib.metadata import version
for line in open("requirements.txt"):
    name, pinned, wanted = line.strip().partition("==")
    assert not name or version(name) == wanted or not pinned
'
}

if ready python3 2>/dev/null; then
    python=$(command -v python3)
else
    # The default image's Python is too old. uv fetches the version that the teacher graded with.
    if ! python3 -m pip --version >/dev/null 2>&1; then
        apt-get update
        apt-get install -y python3-pip
    fi
    python3 -m pip install --upgrade --target tools uv
    tools/bin/uv venv --clear --python "$(cat python-version)" venv
    tools/bin/uv pip install --python venv/bin/python --compile-bytecode --no-cache -r requirements.txt
    python=$PWD/venv/bin/python
fi

printf '#!/usr/bin/env bash\nexec %q "$@"\n' "$python" >python
chmod +x python
PYTHONPATH="$PWD/lib" ./python -c 'import optcheck.grading.gradescope.autograder'
