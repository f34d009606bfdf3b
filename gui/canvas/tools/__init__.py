"""The tools of the canvas, each of which handles one kind of mouse gesture."""
