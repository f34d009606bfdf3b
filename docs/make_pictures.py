"""Makes the manual's screenshot from the real editor. Run: python docs/make_pictures.py"""

import os
from pathlib import Path

from PySide6.QtWidgets import QApplication

from cutline.gui.application import dress
from cutline.gui.window import MainWindow


def main() -> None:
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    application = QApplication([])
    dress(application)
    window = MainWindow()
    window.show()
    window.files.open_example("radial")
    window.analyser.choose("Main")
    window.document.select(["GenBreaker"])
    while window.analyser.busy:
        application.processEvents()
    application.processEvents()
    window.grab().save(str(Path(__file__).with_name("editor.png")))
    window.close()


if __name__ == "__main__":
    main()
