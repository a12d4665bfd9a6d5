import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

# Seeded, and without a deadline: the first example pays for compilation.
settings.register_profile(
    "fapdc", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("fapdc")


@pytest.fixture(scope="session")
def data():
    if not os.environ.get("FAPDC_DATA"):
        pytest.skip("set FAPDC_DATA to the folder of public instances")
    return Path(os.environ["FAPDC_DATA"])
