"""Each module gets one PC, with the Windows bundle unpacked on it and a printer that keeps what it is sent."""

from pathlib import Path

import pytest

from deploy import bundle
from tests.printing import device, print_server
from tests.wine.pc import FOLDER, PYTHON, switched_on


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    return bundle.build("windows", tmp_path_factory.mktemp("dist"), Path(PYTHON))


@pytest.fixture(scope="module")
def pc(archive, tmp_path_factory):
    with print_server() as cups, device() as (port, jobs):
        cups.add("Stellwerk", port)
        cups.run("lpadmin", "-d", "Stellwerk")
        with switched_on(tmp_path_factory.mktemp("wine") / "prefix", cups.address) as pc:
            pc.printed = jobs
            pc.unpack(archive, FOLDER)
            yield pc
