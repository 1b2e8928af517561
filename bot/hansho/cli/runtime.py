"""Setting the interpreter up for a process that runs for months and must answer within milliseconds."""

import ctypes
import gc
import sys
from importlib import import_module

_M_MMAP_THRESHOLD, _M_ARENA_MAX = -3, -8


def prepare() -> None:
    """Call it before the service is imported."""
    # A full collection walks every plan and library, and would stall a decision while it does.
    gc.set_threshold(10_000, 20, 100)
    # A chart is drawn in a thread, which must hand the interpreter back quickly.
    sys.setswitchinterval(0.001)
    if sys.platform == "linux" and (mallopt := getattr(ctypes.CDLL(None), "mallopt", None)):
        # Left alone, glibc keeps a chart's or a map's buffers for good, in a heap for each thread.
        mallopt(_M_ARENA_MAX, 1)
        mallopt(_M_MMAP_THRESHOLD, 512 * 1024)
    if "rich" not in sys.modules:
        # structlog loads rich and pygments where it finds them, for coloured tracebacks that we never print.
        sys.modules["rich"] = None  # type: ignore[assignment]
        try:
            import_module("structlog")
        finally:
            del sys.modules["rich"]


def settle() -> None:
    """Once started: what exists now lives for good, so the collector need not look at it again."""
    gc.collect()
    gc.freeze()
