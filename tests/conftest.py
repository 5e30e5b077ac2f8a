"""What all tests share."""

import signal

import pytest


@pytest.fixture(scope="session", autouse=True)
def ctrl_c_is_heard():
    """A shell starts a background job with Ctrl-C ignored, and child processes inherit that."""
    signal.signal(signal.SIGINT, signal.default_int_handler)
