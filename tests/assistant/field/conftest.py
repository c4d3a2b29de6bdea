import itertools
from datetime import UTC, datetime, timedelta

import pytest

from assistant.field.app import application
from assistant.field.clerk import Clerk
from assistant.settings import Settings
from tests.assistant.field.support import Page, Phone, link_for


@pytest.fixture
def failed(shift):
    """Blechhammer and Lauscha have failed, and no point is locked. The desk's clock is the server's."""
    shift.now = datetime.now(UTC) - timedelta(hours=1)
    shift.open(failed=["BHR", "LAU"])
    shift.must("consent", by="Sm 1")
    shift.must("units", units=[{"unit": "VT 1", "at": "SOH"}])
    shift.desk.clock = lambda: datetime.now(UTC)
    return shift


@pytest.fixture
def clerk(shift):
    clerk = Clerk(Settings(shift.path))
    yield clerk
    clerk.close()


@pytest.fixture
def call(clerk):
    """Into the application, with a second between requests."""
    client = application(clerk, itertools.count().__next__).test_client()

    def call(method, path, body, headers):
        response = client.open(path, method=method, data=body, headers=headers)
        return Page(response.status_code, response.headers, response.text)

    return call


@pytest.fixture
def phone(failed, call):
    return Phone(call, link_for(failed.desk))
