import pytest

from tests.inputs.asking import agreeing_command


@pytest.fixture
def storcap(storcap):
    """Here the quantities are pallets unless a file says otherwise, and each last stock is as read."""
    return agreeing_command(storcap)
