"""Reading the user's lines while news keeps printing above the prompt."""

import readline
import signal
import sys
from collections.abc import Callable

from venue.client.message import Message
from venue.text import printable

_IDLE_S = 0.05
_ERASE_LINE = "\r\x1b[K"


class Screen:
    def __init__(self, prompt: str, show_fix: bool = False) -> None:
        self.prompt, self.show_fix = prompt, show_fix
        self.interactive = sys.stdin.isatty() and sys.stdout.isatty()
        self._waiting = False

    def say(self, text: str) -> None:
        if self._waiting and self.interactive:
            typed = readline.get_line_buffer()
            print(f"{_ERASE_LINE}{printable(text, keep_lines=True)}\n{self.prompt}{typed}", end="", flush=True)
        else:
            print(printable(text, keep_lines=True), flush=True)

    def trace(self, direction: str, raw: bytes) -> None:
        if self.show_fix:
            self.say(f"  {'->' if direction == 'out' else '<-'} {Message.parse(raw)!r}")

    def read_line(self, when_idle: Callable[[], None]) -> str | None:
        """The next line, or None at the end of input. `when_idle` runs many times a second meanwhile."""

        # readline blocks, but it runs signal handlers, so a timer does the work of a thread.
        def on_timer(*_: object) -> None:
            if self._waiting:
                when_idle()
                signal.setitimer(signal.ITIMER_REAL, _IDLE_S)

        signal.signal(signal.SIGALRM, on_timer)
        try:
            self._waiting = True
            signal.setitimer(signal.ITIMER_REAL, _IDLE_S)
            if self.interactive:
                return input(self.prompt)
            return sys.stdin.buffer.readline().decode(errors="replace") or None
        except (EOFError, KeyboardInterrupt):
            print()
            return None
        finally:
            self._waiting = False
            signal.setitimer(signal.ITIMER_REAL, 0)
