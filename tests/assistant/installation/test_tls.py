"""`behelf serve` with a certificate of its own."""

import http.client
import re
import ssl
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from datetime import UTC, datetime

import pytest
import trustme

from assistant.installation.tls import try_certificate
from procedures.reading.text import Unclear
from tests.assistant.field.support import Phone, link_for, over
from tests.support import behelf

ISSUER = trustme.CA()


def configuration(folder, name="127.0.0.1", **validity):
    issued = ISSUER.issue_cert(name, **validity)
    issued.cert_chain_pems[0].write_to_path(folder / "z.pem")
    issued.private_key_pem.write_to_path(folder / "s.pem")
    text = "journal = 'journal.db'\npublic_url = 'https://127.0.0.1'\ncertificate = 'z.pem'\nkey = 's.pem'"
    (folder / "behelf.toml").write_text(text)
    return folder / "behelf.toml"


@contextmanager
def serving(config):
    """Gives a function that opens a verified connection."""
    command = [sys.executable, "-m", "assistant", "--config", config, "serve", "--port", "0"]
    ISSUER.configure_trust(trust := ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT))
    with subprocess.Popen(command, stdout=subprocess.PIPE) as server:
        try:
            port = int(re.search(rb"https://127.0.0.1:(\d+)", server.stdout.readline())[1])
            yield lambda source="127.0.0.1": http.client.HTTPSConnection(
                "127.0.0.1", port, timeout=60, context=trust, source_address=(source, 0)
            )
        finally:
            server.terminate()


def test_a_report_arrives_over_tls_and_nothing_is_served_in_the_clear(shift, tmp_path):
    shift.open(failed=["LAU"])
    link = link_for(shift.desk)
    with serving(configuration(tmp_path)) as connect, closing(connect()) as secure:
        with closing(http.client.HTTPConnection("127.0.0.1", secure.port, timeout=60)) as plain:
            plain.request("GET", "/")
            with pytest.raises((OSError, http.client.HTTPException)):
                plain.getresponse()
        assert "wartet auf den Fdl" in Phone(over(secure), link).lock("510", "links", "b2").text
    assert len(shift.situation.waiting) == 1


def test_each_phone_has_its_own_limit_whatever_it_claims_to_be(shift, tmp_path):
    with serving(configuration(tmp_path)) as connect:

        def statuses(source, count):
            with closing(connect(source)) as connection:
                claims = ({"X-Forwarded-For": f"127.0.1.{number}"} for number in range(count))
                return [over(connection)("GET", "/", None, claim).status for claim in claims]

        with ThreadPoolExecutor(4) as pool:
            assert {status for each in pool.map(statuses, ["127.0.0.2"] * 4, [30] * 4) for status in each} == {404, 429}
        assert set(statuses("127.0.0.3", 20)) == {404}


@pytest.mark.parametrize(
    ("flaw", "cause"),
    [({"not_after": datetime(2020, 1, 1, tzinfo=UTC)}, "ist abgelaufen"), ({"name": "example.org"}, "gilt nicht für")],
)
def test_doctor_finds_a_certificate_that_phones_would_refuse(tmp_path, flaw, cause):
    configuration(tmp_path)
    try_certificate(tmp_path / "z.pem", tmp_path / "s.pem", "https://127.0.0.1")
    said = " ".join(behelf("--config", configuration(tmp_path, **flaw), "doctor").stdout.split())
    assert "MANGEL Zertifikat" in said and cause in said


def test_a_key_that_is_missing_or_another_certificates_is_named(tmp_path):
    config = configuration(tmp_path)
    with pytest.raises(Unclear, match="nicht lesbar"):
        try_certificate(tmp_path / "z.pem", tmp_path / "fehlt.pem", "https://127.0.0.1")
    ISSUER.private_key_pem.write_to_path(tmp_path / "s.pem")
    done = behelf("--config", config, "serve", "--port", "0")
    assert done.returncode == 2 and "zusammengehören" in done.stderr
