"""Chosen artists of a figure, as SVG that can sit inside a page."""

import io
import re
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.backends.backend_mixed import MixedModeRenderer
from matplotlib.backends.backend_svg import RendererSVG
from matplotlib.collections import Collection, QuadMesh
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

_MOST_SHAPES = 1500  # beyond this a browser is quicker with pixels
_PIXEL_DPI = 200
_NO_METADATA = dict.fromkeys(["Creator", "Date", "Format", "Type"])
_REFERENCE = re.compile(r'( id="|url\(#|href="#)([^")]+)')
_IDENTITY = Affine2D()


class _Renderer(RendererSVG):
    """Writes less than matplotlib would: no named groups, short numbers, each marker once."""

    def __init__(self, width: float, height: float) -> None:
        self.text = io.StringIO()
        super().__init__(width, height, self.text, image_dpi=_PIXEL_DPI, metadata=_NO_METADATA)

    def open_group(self, s: str, gid: str | None = None) -> None:
        pass

    def close_group(self, s: str) -> None:
        pass

    def draw_path(self, gc: Any, path: Any, transform: Any, rgbFace: Any = None) -> None:
        rounded = Path(transform.transform(path.vertices).round(2), path.codes)
        super().draw_path(gc, rounded, _IDENTITY, rgbFace)

    def draw_markers(
        self,
        gc: Any,
        marker_path: Any,
        marker_trans: Any,
        path: Any,
        trans: Any,
        rgbFace: Any = None,
    ) -> None:
        points = trans.transform(path.vertices)
        shown = np.isfinite(points).all(axis=1)
        if (box := gc.get_clip_rectangle()) is not None:
            shown &= ((box.min - 0.01 <= points) & (points <= box.max + 0.01)).all(axis=1)
        unclipped = self.new_gc()
        unclipped.copy_properties(gc)
        unclipped.set_clip_rectangle(None)
        unclipped.set_clip_path(None)
        name = f"marker{self.text.tell()}"
        self.writer.flush()
        self.text.write(f'<defs><g id="{name}">')
        self.draw_path(unclipped, marker_path, marker_trans, rgbFace)
        uses = (
            f'<use href="#{name}" x="{x:.1f}" y="{-y:.1f}"/>' for x, y in points[shown].tolist()
        )
        self.text.write(f"</g></defs>{''.join(uses)}")


def _shapes(artist: Artist) -> int:
    if isinstance(artist, QuadMesh):
        return np.size(artist.get_coordinates()) // 2
    if isinstance(artist, Collection):
        return max(len(artist.get_offsets()), len(artist.get_paths()))  # type: ignore[arg-type]
    if isinstance(artist, Line2D) and artist.get_marker() not in ("None", "none", "", None):
        return len(artist.get_xydata())  # type: ignore[arg-type]
    return 0


def render(figure: Figure, artists: Sequence[Artist], prefix: str) -> str:
    """The contents of an <svg> element measured in points. Every id in it starts with `prefix`."""
    width, height = figure.get_size_inches()
    vector = _Renderer(width * 72, height * 72)
    renderer: Any = vector
    crowded = [a for ax in figure.axes for a in ax.get_children() if _shapes(a) > _MOST_SHAPES]
    for artist in crowded:
        artist.set_rasterized(True)
    if crowded:
        renderer = MixedModeRenderer(figure, width, height, _PIXEL_DPI, vector)
        artists = [*artists, Line2D([], [], visible=False)]  # a vector artist flushes the pixels
    for artist in artists:
        artist.draw(renderer)
    vector.finalize()

    # Drop the header, whose style sheet would apply to the whole page, and make ids our own.
    whole = vector.text.getvalue()
    body = whole[whole.index("</defs>") + len("</defs>") : whole.rindex("</svg>")]
    ids: dict[str, int] = {}
    return _REFERENCE.sub(lambda m: f"{m[1]}{prefix}{ids.setdefault(m[2], len(ids))}", body)
