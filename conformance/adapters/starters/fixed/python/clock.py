"""The virtual clock: time moves only in `wait`. You need not edit this file."""

from collections.abc import Callable, Hashable

# Kept in the order of starting, which breaks ties.
_timers: dict[Hashable, tuple[int, Callable[[], object]]] = {}
_now = 0


def start(name: Hashable, ms: int, expire: Callable[[], object]) -> None:
    """Starts or restarts a timer. `expire` may start and cancel timers, its own too."""
    cancel(name)
    _timers[name] = (_now + max(ms, 0), expire)


def cancel(name: Hashable) -> None:
    _timers.pop(name, None)


def running(name: Hashable) -> bool:
    return name in _timers


def now() -> int:
    """Milliseconds since the last reset."""
    return _now


def reset() -> None:
    global _now
    _timers.clear()
    _now = 0


def advance(ms: int) -> None:
    global _now
    end = _now + ms
    while _timers:
        first = min(_timers, key=lambda name: _timers[name][0])
        if _timers[first][0] > end:
            break
        _now, expire = _timers.pop(first)
        expire()
    _now = end
