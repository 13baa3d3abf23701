import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

AT_LENGTH = int(os.environ.get("OPTCHECK_AT_LENGTH") or 0)
"""By this factor the fuzz tests run longer, and with it every saved table meets every command."""

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def _ledgers_outside_the_home(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_STATE_HOME", str(tmp_path_factory.mktemp("state")))
        yield


@pytest.fixture(scope="session")
def data_dir():
    """Public test problems, which are other people's and so live outside the project."""
    if not os.environ.get("OPTCHECK_DATA"):
        pytest.skip("set OPTCHECK_DATA to the folder of public test problems")
    return Path(os.environ["OPTCHECK_DATA"])
