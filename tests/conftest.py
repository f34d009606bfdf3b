import os

import pytest

from cutline.gui.launch import obstacle

os.environ["QT_QPA_PLATFORM"] = "offscreen"

# Even off screen Qt needs some system libraries, and pytest-qt would fail without naming them.
if reason := obstacle():
    raise pytest.UsageError(reason)
