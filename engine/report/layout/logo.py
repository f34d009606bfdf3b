"""The project's logo, which the design holds as the base64 of a PNG or JPEG."""

import base64
import warnings
from io import BytesIO
from pathlib import Path

from PIL import Image

from cutline.engine.model.errors import CutlineError
from cutline.engine.storage.design_file import read_file
from cutline.engine.text.translation import tr

_KEPT_PIXELS, _MAX_PIXELS = (900, 400), 40_000_000


def _opened(content: bytes, what: str) -> Image.Image:
    """On white, and no larger than a cover needs."""
    try:
        with warnings.catch_warnings(action="ignore"):
            picture = Image.open(BytesIO(content), formats=("PNG", "JPEG"))
        if picture.width * picture.height > _MAX_PIXELS:
            raise CutlineError(
                tr(
                    "{what} is too large: {width:,} by {height:,} pixels.",
                    what=what,
                    width=picture.width,
                    height=picture.height,
                )
            )
        layered = picture.convert("RGBA")
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError) as error:
        raise CutlineError(
            tr("{what} is not a whole PNG or JPEG picture. Choose another.", what=what)
        ) from error
    layered.thumbnail(_KEPT_PIXELS)
    return Image.alpha_composite(Image.new("RGBA", layered.size, "white"), layered).convert("RGB")


def logo_text(path: Path) -> str:
    stream = BytesIO()
    _opened(read_file(path), path.name).save(stream, "PNG", optimize=True)
    return base64.b64encode(stream.getvalue()).decode()


def logo_picture(text: str) -> Image.Image:
    try:
        content = base64.b64decode(text)
    except ValueError:
        content = b""
    return _opened(content, tr("The project's logo"))
