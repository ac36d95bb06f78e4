"""The fonts of every saved file. They come in packages, so files look the same on any machine."""

from pathlib import Path

import matplotlib
import noto_cjk_sans_jp_regular

_MATPLOTLIB_FONTS = Path(matplotlib.get_data_path(), "fonts", "ttf")

REGULAR = _MATPLOTLIB_FONTS / "DejaVuSans.ttf"
BOLD = _MATPLOTLIB_FONTS / "DejaVuSans-Bold.ttf"
JAPANESE = Path(str(noto_cjk_sans_jp_regular.FONT_PATH))

#: The Japanese font has one weight. An outline this wide, in ems, makes it bold.
BOLD_OUTLINE = 0.04
