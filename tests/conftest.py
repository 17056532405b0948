import pytest
from hypothesis import HealthCheck, settings

import frmst_lab as fl

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=40, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def towns():
    return fl.towns()
