"""A tracker's server on loopback. A subclass gives `answer`, and a test may set `meddle`."""

import json
import threading
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

TOKEN = "s3cret-Token/0123456789"


@dataclass
class Request:
    method: str
    #: As sent, not decoded.
    path: str
    #: Each name's values.
    lists: dict
    headers: object
    body: object

    @property
    def query(self):
        return {name: values[-1] for name, values in self.lists.items()}


@dataclass
class Answer:
    #: Bytes are sent as they are, and anything else as JSON.
    body: object = b""
    status: int = 200
    headers: dict = field(default_factory=dict)
    #: Hang up halfway through the body.
    cut: bool = False


class Server:
    """Use it in a `with`. `meddle(request, answer)` may change the answer, or return another."""

    def __init__(self):
        self.requests, self.meddle = [], None

    def answer(self, request):
        return Answer({"message": "Not Found"}, 404)

    def __enter__(self):
        self.http = ThreadingHTTPServer(("127.0.0.1", 0), _Handler)
        self.http.tracker = self
        self.origin = f"http://127.0.0.1:{self.http.server_port}"
        threading.Thread(target=self.http.serve_forever, args=(0.005,), daemon=True).start()
        return self

    def __exit__(self, *error):
        self.http.shutdown()
        self.http.server_close()


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        tracker, url = self.server.tracker, urlsplit(self.path)
        sent = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        body = json.loads(sent) if sent else None
        request = Request(self.command, url.path, parse_qs(url.query), self.headers, body)
        tracker.requests.append(request)
        answer = tracker.answer(request)
        answer = (tracker.meddle and tracker.meddle(request, answer)) or answer
        raw = isinstance(answer.body, bytes)
        content = answer.body if raw else json.dumps(answer.body).encode()
        self.send_response(answer.status)
        usual = {"Content-Type": "text/html" if raw else "application/json"}
        for name, value in {**usual, "Content-Length": len(content), **answer.headers}.items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(content[: len(content) // 2] if answer.cut else content)

    do_POST = do_GET

    def log_message(self, *arguments):
        pass
