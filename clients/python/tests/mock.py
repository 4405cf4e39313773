"""A scripted stand-in for the service, on a free loopback port."""

from __future__ import annotations

import json
import threading
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import Any, Callable


@dataclass
class Reply:
    """Status 0 hangs up. `first` runs before anything is sent."""

    status: int
    body: Any = None
    headers: dict[str, str] = field(default_factory=dict)
    first: Callable[[], object] = lambda: None


@dataclass
class Seen:
    line: str
    headers: dict[str, str]
    body: bytes


class Mock(ThreadingHTTPServer):
    def __init__(self, *script: Reply) -> None:
        super().__init__(("127.0.0.1", 0), _Handler)
        self.script = list(script)
        self.seen: list[Seen] = []
        self.url = f"http://127.0.0.1:{self.server_port}"
        threading.Thread(target=self.serve_forever, args=(0.01,)).start()

    def close(self) -> None:
        self.shutdown()
        self.server_close()


class _Handler(BaseHTTPRequestHandler):
    server: Mock

    def do_GET(self) -> None:
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        line = f"{self.command} {self.path}"
        self.server.seen.append(Seen(line, dict(self.headers), body))
        reply = self.server.script.pop(0)
        reply.first()
        if reply.status:
            text = json.dumps(reply.body).encode()
            self.send_response(reply.status)
            length = {"Content-Length": str(len(text))}
            for name, value in {**length, **reply.headers}.items():
                self.send_header(name, value)
            self.end_headers()
            self.wfile.write(text)

    do_POST = do_DELETE = do_GET

    def log_message(self, format: str, *args: Any) -> None:
        pass
