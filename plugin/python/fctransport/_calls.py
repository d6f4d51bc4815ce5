"""Turns the library's statuses and callbacks into exceptions, warnings, progress and Ctrl+C."""
from __future__ import annotations

import contextlib
import signal
import sys
import threading
import time
import warnings
from collections.abc import Callable, Iterator
from ctypes import byref
from typing import Any

from . import _library as c

QUIET_SECONDS = 2


class TransportError(Exception):
    """The data or the settings cannot be used. The message names the cause and the cure."""


class TransportWarning(UserWarning):
    """Something was assumed, or the result may be wrong."""


def warn(message: str) -> None:
    """Attributes it to the user's own line."""
    frame: Any = sys._getframe()
    level = 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, TransportWarning, level)


class ProgressLine:
    """A percentage on the standard error stream, once a run has taken a while."""

    def __init__(self) -> None:
        self.due, self.shown = time.monotonic() + QUIET_SECONDS, False

    def __call__(self, fraction: float) -> None:
        if time.monotonic() >= self.due:
            print(f"\rFC Transport: {fraction:4.0%}", end="", file=sys.stderr, flush=True)
            self.due, self.shown = time.monotonic() + 0.2, True

    def erase(self) -> None:
        if self.shown:
            print("\r" + " " * 18 + "\r", end="", file=sys.stderr, flush=True)


class Caller:
    """Makes calls that may call back. No exception can pass through C, so each waits here."""

    def __init__(self) -> None:
        self.progress: Callable[[float], object] = lambda _: None
        self.messages: list[str] = []
        self.pending: BaseException | None = None
        self.on_progress = c.Progress(self.guarded(lambda _, fraction: self.progress(fraction)))
        self.on_warning = c.Warn(
            self.guarded(lambda _, text: self.messages.append(text.decode(errors="replace"))))

    def guarded(self, function: Callable[..., object]) -> Callable[..., bool]:
        """As a callback that returns whether to stop."""
        def callback(*arguments: Any) -> bool:
            try:
                function(*arguments)
            except BaseException as exception:
                self.pending = exception
            return self.pending is not None

        return callback

    @contextlib.contextmanager
    def deferring_interrupts(self) -> Iterator[None]:
        """Python would raise KeyboardInterrupt as a callback starts, where ctypes drops it."""
        def interrupt(*_: object) -> None:
            self.pending = KeyboardInterrupt()

        takes_over = (threading.current_thread() is threading.main_thread()
                      and signal.getsignal(signal.SIGINT) is signal.default_int_handler)
        if takes_over:
            signal.signal(signal.SIGINT, interrupt)
        try:
            yield
        finally:
            if takes_over:
                signal.signal(signal.SIGINT, signal.default_int_handler)

    def __call__(self, function: str, *arguments: Any) -> bool:
        """Calls fc_`function` with an fc_error last. Returns whether it needs a frame."""
        error = c.Error()
        with self.deferring_interrupts():
            status = getattr(c.library(), f"fc_{function}")(*arguments, byref(error))
        pending, self.pending = self.pending, None
        if pending:
            raise pending
        while self.messages:
            warn(self.messages.pop(0))
        if status not in (c.OK, c.NEED_FRAME):
            kind = {c.ERROR_FILE: OSError, c.ERROR_MEMORY: MemoryError}.get(status, TransportError)
            raise kind(error.message.decode(errors="replace"))
        return status == c.NEED_FRAME
