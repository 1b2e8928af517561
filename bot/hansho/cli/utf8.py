"""Japanese file names and arguments under a locale that has no Japanese."""

import os
import sys


def restart_if_locale_lacks_japanese() -> None:
    """Python fixes the encoding of file names as it starts, so only a new start can change it."""
    try:
        os.fsencode("半鐘")
    except UnicodeEncodeError:
        os.execv(sys.executable, [sys.executable, "-X", "utf8", *sys.orig_argv[1:]])
