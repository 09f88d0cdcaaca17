"""`synth study run`: the page, the sounds and the proctor over HTTP. Nothing else in the folder can be fetched."""

import ipaddress
import json
import socket
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from socketserver import TCPServer
from typing import Any

from synth.errors import SynthError
from synth.study.listening.proctor import Proctor, State
from synth.study.manifest import STIMULI_FOLDER, exclusive, read_manifest

_PAGE = {
    "/": ("page.html", "text/html; charset=utf-8"),
    "/page.css": ("page.css", "text/css; charset=utf-8"),
    "/page.js": ("page.js", "text/javascript; charset=utf-8"),
}
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; media-src blob:; img-src data:; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}
_JSON = "application/json"
_LARGEST_BODY, _LARGEST_NUMBER = 4096, 1e9


class StudyServer(ThreadingHTTPServer):
    """Listens as soon as it is made; `serve_forever` answers."""

    request_queue_size = 128

    def __init__(self, proctor: Proctor, host: str, port: int) -> None:
        self.proctor = proctor
        self.address_family = socket.AF_INET6 if ":" in host else socket.AF_INET
        super().__init__((host, port), _Handler)
        self.local = _is_local(self.socket.getsockname()[0])
        self.url = f"http://{f'[{host}]' if ':' in host else host}:{self.socket.getsockname()[1]}/"

    def server_bind(self) -> None:
        TCPServer.server_bind(self)  # HTTPServer's own looks the host's name up, which can take seconds

    def handle_error(self, request: Any, client_address: Any) -> None:
        if not isinstance(sys.exception(), ConnectionError):  # a browser may hang up at any time
            super().handle_error(request, client_address)


@contextmanager
def open_server(folder: Path, host: str, port: int) -> Iterator[StudyServer]:
    """The server of a study's folder. Port 0 takes any that is free."""
    read_manifest(folder)
    with exclusive(folder):
        proctor = Proctor(folder)
        try:
            server = StudyServer(proctor, host, port)
        except (OSError, TypeError) as error:
            cause = getattr(error, "strerror", None) or error
            raise SynthError(f"cannot listen on {host}, port {port}: {cause}; try another --port or --host") from error
        with server:
            yield server


class _Handler(BaseHTTPRequestHandler):
    server: StudyServer
    timeout = 30  # seconds

    def do_GET(self) -> None:
        path, proctor = self.path.partition("?")[0], self.server.proctor
        sound = path.removeprefix("/sounds/")
        if self._misdirected():
            return
        if path in _PAGE:
            file, kind = _PAGE[path]
            self._send(HTTPStatus.OK, Path(__file__).with_name(file).read_bytes(), kind)
        elif path == "/introduction":
            self._reply(proctor.introduction())
        elif sound in proctor.manifest.by_file and (stored := proctor.folder / STIMULI_FOLDER / sound).is_file():
            self._send(HTTPStatus.OK, stored.read_bytes(), "audio/wav")
        else:
            self._refuse(HTTPStatus.NOT_FOUND, "there is nothing here; open the first page")

    def do_POST(self) -> None:
        if self._misdirected():
            return
        try:
            self._act(self._body())
        except (ValueError, KeyError, TypeError, RecursionError):
            self._refuse(HTTPStatus.BAD_REQUEST, "the request cannot be read; reload the page")
        except SynthError as error:
            if isinstance(error.__cause__, OSError):  # the path is for whoever runs the study
                print(f"synth: {error}", file=sys.stderr)
                self._refuse(HTTPStatus.INTERNAL_SERVER_ERROR, "that could not be saved; tell whoever runs the test")
            else:
                self._refuse(HTTPStatus.BAD_REQUEST, str(error))

    def log_message(self, format: str, *args: Any) -> None:
        """Requests are not logged."""

    def _act(self, body: Any) -> None:
        proctor, name = self.server.proctor, body["name"]
        if not isinstance(name, str):
            raise TypeError(name)
        if self.path == "/state":
            self._reply(proctor.state(name))
        elif self.path == "/begin":
            self._reply(proctor.begin(name))
        elif self.path == "/answer":
            number, seconds, plays = (body[key] for key in ("answered", "seconds", "plays"))
            if not all(0 <= value < _LARGEST_NUMBER for value in (number, seconds, plays)):
                raise ValueError(body)
            self._reply(proctor.answer(name, number, body["choice"], float(seconds), int(plays)))
        else:
            self._refuse(HTTPStatus.NOT_FOUND, "there is nothing here; reload the page")

    def _body(self) -> Any:
        """The request's JSON. Another site's page cannot send that type without leave, which is never given."""
        size = int(self.headers.get("Content-Length", 0))
        if not 0 < size <= _LARGEST_BODY:
            raise ValueError(size)
        data = self.rfile.read(size)
        if self.headers.get_content_type() != _JSON:
            raise ValueError(data)
        return json.loads(data)

    def _misdirected(self) -> bool:
        """Refuse a request to a local server under another name: that is another site, pointed at this machine."""
        host = self.headers.get("Host", "localhost").lower()
        name = host[1:].partition("]")[0] if host.startswith("[") else host.partition(":")[0]
        if wrong := self.server.local and not _is_local(name):
            self._refuse(HTTPStatus.FORBIDDEN, "this test is served to localhost alone; run it with --host to share it")
        return wrong

    def _refuse(self, status: HTTPStatus, message: str) -> None:
        self._reply({"error": message}, status)

    def _reply(self, state: State, status: HTTPStatus = HTTPStatus.OK) -> None:
        self._send(status, json.dumps(state).encode(), _JSON)

    def _send(self, status: HTTPStatus, content: bytes, kind: str) -> None:
        self.send_response(status)
        for name, value in {"Content-Type": kind, "Content-Length": str(len(content)), **_HEADERS}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(content)


def _is_local(host: str) -> bool:
    with suppress(ValueError):
        return ipaddress.ip_address(host).is_loopback
    return host == "localhost"
