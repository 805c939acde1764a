"""A virtual X screen of the comparison's own, and the time that a viewer takes to put a picture on it."""

import os
import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np
from Xlib import X
from Xlib.display import Display

from commands import Command
from proof import NotDone

WIDTH = 1600
HEIGHT = 1000
# It crosses the picture in a window of 1280 × 800 in the middle of the screen.
WATCHED_ROW = 450
LEAST_PICTURE_WIDTH = 600
LEAST_GREEN_OVER_BLUE = 20
POLL_SECONDS = 0.004
PATIENCE_SECONDS = 20


@dataclass(frozen=True)
class Sighting:
    seconds: float
    row: np.ndarray


class Screen:
    def __init__(self, name: str) -> None:
        self.display = Display(name)
        self.environment = {**os.environ, "DISPLAY": name}
        self.environment.pop("WAYLAND_DISPLAY", None)

    def has_window_manager(self) -> bool:
        sign = self.display.intern_atom("_NET_SUPPORTING_WM_CHECK")
        return self.display.screen().root.get_full_property(sign, X.AnyPropertyType) is not None

    def picture_row(self) -> np.ndarray:
        """The pixels of the watched row that have the generated scene's colours."""
        image = self.display.screen().root.get_image(0, WATCHED_ROW, WIDTH, 1, X.ZPixmap, 0xFFFFFF)
        # A reply that happens to be valid UTF-8 comes as text.
        data = image.data.encode() if isinstance(image.data, str) else image.data
        rgb = np.frombuffer(data, np.uint8).reshape(WIDTH, 4)[:, 2::-1]
        return rgb[rgb[:, 1].astype(np.int16) - rgb[:, 2] >= LEAST_GREEN_OVER_BLUE]

    def shows_picture(self) -> bool:
        return len(self.picture_row()) >= LEAST_PICTURE_WIDTH

    def launch(self, viewer: Command) -> Sighting:
        wait_until(lambda: not self.shows_picture(), "the last window to close")
        started = time.perf_counter()
        with background(viewer, self.environment):
            wait_until(self.shows_picture, f"{viewer[0]} to show the picture")
            return Sighting(time.perf_counter() - started, self.picture_row())


@contextmanager
def virtual_screen() -> Iterator[Screen]:
    with background(["Xvfb", "-displayfd", "1", "-screen", "0", f"{WIDTH}x{HEIGHT}x24"]) as server:
        number = server.stdout.readline().strip() if server.stdout else ""
        if not number:
            raise NotDone("Xvfb did not start")
        screen = Screen(f":{number}")
        with background(["openbox"], screen.environment):
            wait_until(screen.has_window_manager, "openbox to start")
            yield screen


@contextmanager
def background(command: Command, environment: dict[str, str] | None = None) -> Iterator["subprocess.Popen[str]"]:
    with subprocess.Popen(
        command, env=environment, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    ) as process:
        try:
            yield process
        finally:
            process.terminate()


def wait_until(is_so: Callable[[], bool], what: str) -> None:
    started = time.monotonic()
    while not is_so():
        if time.monotonic() - started > PATIENCE_SECONDS:
            raise NotDone(f"waited {PATIENCE_SECONDS} s for {what}")
        time.sleep(POLL_SECONDS)
