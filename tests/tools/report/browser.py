"""Drives headless Chromium through the DevTools protocol, over a pair of pipes."""

import json
import os
import select
import shutil
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

PATIENCE = 90  # seconds for any one answer
FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--window-size=1400,1600",
    "--remote-debugging-pipe",
]


class Browser:
    """One tab. `problems` collects script errors, console messages and requests for anything but the page."""

    def __init__(self, profile: Path) -> None:
        program = shutil.which(os.environ.get("CHROMIUM", "chromium"))
        if program is None:
            raise SystemExit("chromium is not on the PATH; CHROMIUM may name it")
        flags = [*FLAGS, f"--user-data-dir={profile}", *(["--no-sandbox"] if os.geteuid() == 0 else [])]
        # Chromium reads from descriptor 3 and writes to 4.
        self._process = subprocess.Popen(
            ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1', "sh", program, *flags],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            bufsize=0,
        )
        self._unread = b""
        self._last_id = 0
        self._session: dict[str, str] = {}
        self._loaded = False
        self.problems: list[str] = []
        tab = self.call("Target.createTarget", url="about:blank")
        self._session = self.call("Target.attachToTarget", targetId=tab["targetId"], flatten=True)
        for domain in ("Page", "Runtime", "Log", "Network"):
            self.call(f"{domain}.enable")

    def close(self) -> None:
        self._session = {}
        self._send("Browser.close", {})
        self._process.wait(PATIENCE)

    def call(self, method: str, **parameters: Any) -> dict[str, Any]:
        self._send(method, parameters)
        while (message := self._receive()).get("id") != self._last_id:
            pass
        if "error" in message:
            raise RuntimeError(f"{method}: {message['error']}")
        return dict(message["result"])

    def open(self, page: Path) -> None:
        self._loaded = False
        self.call("Page.navigate", url=page.as_uri())
        while not self._loaded:
            self._receive()

    def evaluate(self, expression: str) -> Any:
        answer = self.call("Runtime.evaluate", expression=expression, returnByValue=True, awaitPromise=True)
        if "exceptionDetails" in answer:
            raise RuntimeError(f"{expression}: {answer['exceptionDetails']}")
        return answer["result"].get("value")

    def text(self, selector: str) -> str:
        return str(self.evaluate(f"document.querySelector({selector!r}).textContent"))

    def box(self, selector: str) -> dict[str, float]:
        """Where an element is, once it is scrolled into view."""
        node = f"document.querySelector({selector!r})"
        return dict(self.evaluate(f"{node}.scrollIntoView({{block: 'center'}}), {node}.getBoundingClientRect().toJSON()"))

    def wait_for_frames(self, count: int = 2) -> None:
        self.evaluate(f"(async () => {{ for (let i = 0; i < {count}; ++i) await new Promise(requestAnimationFrame); }})()")

    @contextmanager
    def phone(self, width: int, height: int) -> Iterator[None]:
        self.call("Emulation.setDeviceMetricsOverride", width=width, height=height, deviceScaleFactor=1, mobile=True)
        self.call("Emulation.setTouchEmulationEnabled", enabled=True, maxTouchPoints=2)
        try:
            yield
        finally:
            self.call("Emulation.setTouchEmulationEnabled", enabled=False)
            self.call("Emulation.clearDeviceMetricsOverride")

    def touch(self, selector: str, *fingers: tuple[float, float], rise: float = 0) -> None:
        """Moves each finger between two fractions of an element's width, and `rise` pixels up."""
        box = self.box(selector)
        moves = 6 if rise or any(start != end for start, end in fingers) else 0
        for i in range(moves + 1):
            share = i / max(moves, 1)
            y = box["y"] + box["height"] / 2 - share * rise
            points = [{"x": box["x"] + (a + share * (b - a)) * box["width"], "y": y} for a, b in fingers]
            self.call("Input.dispatchTouchEvent", type="touchMove" if i else "touchStart", touchPoints=points)
        self.call("Input.dispatchTouchEvent", type="touchEnd", touchPoints=[])
        self.wait_for_frames()

    def press(self, *keys: str) -> None:
        for key in keys:
            for kind in ("keyDown", "keyUp"):
                self.call("Input.dispatchKeyEvent", type=kind, key=key)

    def drag(self, selector: str, start: float, end: float) -> None:
        """Presses and releases the mouse at two fractions of an element's width."""
        box = self.box(selector)
        steps = [("mouseMoved", start, 0), ("mousePressed", start, 1), ("mouseMoved", end, 1), ("mouseReleased", end, 0)]
        for kind, share, buttons in steps:
            x, y = box["x"] + share * box["width"], box["y"] + box["height"] / 2
            self.call("Input.dispatchMouseEvent", type=kind, x=x, y=y, button="left", buttons=buttons, clickCount=1)

    def click(self, selector: str, at: float = 0.5) -> None:
        self.drag(selector, at, at)

    def _send(self, method: str, parameters: dict[str, Any]) -> None:
        assert self._process.stdin is not None
        self._last_id += 1
        message = {"id": self._last_id, "method": method, "params": parameters, **self._session}
        self._process.stdin.write(json.dumps(message).encode() + b"\0")

    def _receive(self) -> dict[str, Any]:
        assert self._process.stdout is not None
        while b"\0" not in self._unread:
            ready = select.select([self._process.stdout], [], [], PATIENCE)[0]
            if not ready or not (chunk := self._process.stdout.read(1 << 16)):
                self._process.kill()
                raise RuntimeError("Chromium does not answer")
            self._unread += chunk
        text, self._unread = self._unread.split(b"\0", 1)
        message: dict[str, Any] = json.loads(text)
        event, details = message.get("method"), message.get("params", {})
        self._loaded |= event == "Page.loadEventFired"
        is_fetch = event == "Network.requestWillBeSent" and details["type"] != "Document"
        if event in ("Runtime.exceptionThrown", "Runtime.consoleAPICalled", "Log.entryAdded") or (
            is_fetch and not details["request"]["url"].startswith(("data:", "blob:"))
        ):
            self.problems.append(json.dumps(details)[:1000])
        return message
