#!/usr/bin/env bash
# Gradescope runs this once, when it builds the image. It installs the other languages that the
# assignment needs, and leaves source/python, an interpreter that has optcheck's requirements.
set -euo pipefail
cd "${AUTOGRADER_ROOT:-/autograder}/source"

apt_install() {
    apt-get update
    DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "$@"
}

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

# A line names a package, and perhaps a program whose presence makes it needless.
packages=()
while read -r package program; do
    [[ -n $program ]] && command -v "$program" >/dev/null || packages+=("$package")
done <packages.txt
if ((${#packages[@]})); then
    if command -v apt-get >/dev/null && [[ $(id -u) == 0 ]]; then
        apt_install "${packages[@]}"
    else
        echo "Not installed, for that takes apt-get and root: ${packages[*]}." >&2
        echo "Work that needs them will stay ungraded. On Gradescope, choose an Ubuntu image." >&2
    fi
fi

if ready python3 2>/dev/null; then
    python=$(command -v python3)
else
    # The default image's Python is too old. uv fetches the version that the teacher graded with.
    python3 -m pip --version >/dev/null 2>&1 || apt_install python3-pip
    python3 -m pip install --upgrade --target tools uv
    tools/bin/uv venv --clear --python "$(cat python-version)" venv
    tools/bin/uv pip install --python venv/bin/python --compile-bytecode --no-cache -r requirements.txt
    python=$PWD/venv/bin/python
fi

printf '#!/usr/bin/env bash\nexec %q "$@"\n' "$python" >python
chmod +x python
# Each submission starts from this image, and would otherwise compile all of optcheck again.
./python -m compileall -q lib
PYTHONPATH="$PWD/lib" ./python -P -c 'import optcheck.grading.gradescope.autograder'
