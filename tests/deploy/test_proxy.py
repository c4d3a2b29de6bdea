"""deploy/linux/nginx.conf in real nginx, with only its addresses and paths changed."""

import http.client
import shutil
import socket
import ssl
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from pathlib import Path

import pytest

from tests.assistant.field.support import Phone, link_for, over, serving

SITE = Path(__file__).parents[2] / "deploy" / "linux" / "nginx.conf"
NGINX = shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")

pytestmark = pytest.mark.skipif(not (NGINX and shutil.which("openssl")), reason="needs nginx and openssl")


@contextmanager
def proxy(folder, upstream):
    """Gives a function that opens a verified TLS connection to it."""
    folder.mkdir()
    request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 1 -subj /CN=behelf"
    files = "-addext subjectAltName=IP:127.0.0.1 -keyout privkey.pem -out fullchain.pem"
    subprocess.run(["openssl", *request.split(), *files.split()], cwd=folder, check=True, capture_output=True)
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    site = SITE.read_text(encoding="utf-8").replace("listen 443 ", f"listen 127.0.0.1:{port} ")
    site = site.replace("/etc/ssl/behelf", str(folder)).replace(":8112", f":{upstream}")
    assert site.count("listen ") == site.count("listen 127.0.0.1:")
    scratch = " ".join(f"{kind}_temp_path tmp;" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"))
    # Logging as much as an operator might, to show that the site keeps links out of it.
    main = "daemon off; master_process off; pid pid; error_log error.log info; events {}"
    (folder / "nginx.conf").write_text(f"{main} http {{ access_log access.log; {scratch}\n{site} }}", encoding="utf-8")
    trust = ssl.create_default_context(cafile=folder / "fullchain.pem")

    def connect(source="127.0.0.1"):
        return http.client.HTTPSConnection("127.0.0.1", port, timeout=30, context=trust, source_address=(source, 0))

    with subprocess.Popen([NGINX, "-p", folder, "-c", "nginx.conf", "-e", "error.log"]) as nginx:
        try:
            for _ in range(600):
                assert nginx.poll() is None, (folder / "error.log").read_text()
                if (folder / "pid").exists():
                    break
                time.sleep(0.05)
            yield connect
        finally:
            nginx.terminate()


def test_through_the_proxy_a_report_arrives_refusals_are_german_and_no_log_holds_the_link(shift, tmp_path):
    shift.open(failed=["LAU"])
    link = link_for(shift.desk)
    with serving("--journal", shift.path) as server, proxy(tmp_path / "nginx", server.port) as connect:

        def visit(action):
            with closing(connect()) as connection:
                return action(Phone(over(connection), link))

        sent = visit(lambda phone: phone.lock("510", "links", "b2"))
        large = visit(lambda phone: phone.lock("510", "links", "x" * 17_000))
        server.terminate()
        server.wait()
        down = visit(Phone.get)
    assert "wartet auf den Fdl" in sent.text and len(shift.situation.waiting) == 1
    assert "max-age" in sent.headers["Strict-Transport-Security"]
    assert (large.status, down.status) == (413, 503)
    assert "größer als 16 kB" in large.text and "fernmündlich" in down.text
    assert not any(link[-26:] in log.read_text() for log in (tmp_path / "nginx").glob("*.log"))


def test_behind_the_proxy_each_phone_has_its_own_limit_whatever_it_claims_to_be(shift, tmp_path):
    with serving("--journal", shift.path) as server, proxy(tmp_path / "nginx", server.port) as connect:

        def statuses(source, count):
            with closing(connect(source)) as connection:
                claims = ({"X-Forwarded-For": f"127.0.1.{number}"} for number in range(count))
                return [over(connection)("GET", "/", None, claim).status for claim in claims]

        with ThreadPoolExecutor(4) as pool:
            hasty = [status for each in pool.map(statuses, ["127.0.0.2"] * 4, [30] * 4) for status in each]
        assert set(hasty) == {404, 429}
        assert set(statuses("127.0.0.3", 20)) == {404}
