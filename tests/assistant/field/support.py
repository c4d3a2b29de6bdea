"""A maintainer's phone, and the real server for it to talk to."""

import html
import http.client
import re
import subprocess
import sys
from contextlib import contextmanager
from typing import NamedTuple
from urllib.parse import urlencode, urlsplit

from assistant.field.invitations import invite


class Page(NamedTuple):
    status: int
    headers: object
    source: str

    @property
    def text(self):
        """What can be read on it."""
        bare = re.sub(r"<style>.*?</style>|<[^>]*>", " ", self.source, flags=re.DOTALL)
        return " ".join(html.unescape(bare).split())

    @property
    def ticket(self):
        return re.search(r'name="beleg" value="([^"]+)"', self.source)[1]


class Phone:
    """`call(method, path, body, headers)` gives a `Page`."""

    def __init__(self, call, link):
        self.call, self.home = call, urlsplit(link).path

    def get(self, path=""):
        return self.call("GET", self.home + path, None, {})

    def post(self, path, headers=None, follow=True, **fields):
        headers = {"Content-Type": "application/x-www-form-urlencoded"} | (headers or {})
        page = self.call("POST", self.home + path, urlencode(fields), headers)
        return self.call("GET", page.headers["Location"], None, {}) if follow and page.status == 303 else page

    def send(self, path, **fields):
        """Opens the form, fills it in and sends it."""
        return self.post(path, beleg=self.get(path).ticket, **fields)

    def lock(self, point, position, key=""):
        return self.send(f"/weiche?{urlencode({'name': point})}", lage=position, schluessel=key)


def link_for(desk, name="Sm 1", public_url=""):
    answer, link = invite(desk, name, public_url)
    assert answer.result == "accepted", answer.message
    return link


def over(connection):
    def call(method, path, body, headers):
        connection.request(method, path, body, headers)
        response = connection.getresponse()
        return Page(response.status, response.headers, response.read().decode())

    return call


def connect(port, source="127.0.0.1"):
    return http.client.HTTPConnection("127.0.0.1", port, timeout=30, source_address=(source, 0))


@contextmanager
def serving(*options, port=0):
    """`behelf OPTIONS serve` on a free port of the loopback. Afterwards, its `log` is all that it printed."""
    command = [sys.executable, "-m", "assistant", *map(str, options), "serve", "--port", str(port)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8") as server:
        server.log = ""
        try:
            while not (found := re.search(r"http://(\S+):(\d+)", server.log)):
                line = server.stdout.readline()
                assert line, server.log
                server.log += line
            server.host, server.port, server.url = found[1], int(found[2]), found[0]
            yield server
        finally:
            server.terminate()
            server.log += server.stdout.read()
