"""What the canvas has marked on the drawing."""

from cutline.engine.drawing.geometry import body_of


def marked_tags(user, fill):
    """Return the tags of the components that have a halo or shade of this colour."""
    marks = user.window.canvas.drawing.marks.behind
    centres = {shape.rect.centre for shape in marks if shape.pen.fill is fill}
    return {c.id for c in user.design.components if body_of(c).centre in centres}
