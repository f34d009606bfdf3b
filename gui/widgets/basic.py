"""Other names for the shared widgets."""  # SHIM
# ruff: noqa: I001  # SHIM

from cutline.gui.widgets.buttons import make_tool_button  # SHIM
from cutline.gui.widgets.buttons import side_by_side as side_by_side  # SHIM
from cutline.gui.widgets.check_list import CheckList  # SHIM
from cutline.gui.widgets.escaping import menu_text as menu_text  # SHIM
from cutline.gui.widgets.escaping import tooltip_html  # SHIM
from cutline.gui.widgets.key_events import is_shortcut_override  # SHIM
from cutline.gui.widgets.key_events import is_typing as is_typing  # SHIM
from cutline.gui.widgets.labels import FittedLabel as FittedLabel  # SHIM
from cutline.gui.widgets.labels import make_label  # SHIM
from cutline.gui.widgets.labels import make_notice  # SHIM
from cutline.gui.widgets.labels import set_text_colour  # SHIM
from cutline.gui.widgets.labels import show_notice as show_notice  # SHIM
from cutline.gui.widgets.table import ModelIndex  # SHIM
from cutline.gui.widgets.table import Table as Table  # SHIM

tooltip = tooltip_html  # SHIM
is_offered = is_shortcut_override  # SHIM
tint = set_text_colour  # SHIM
label = make_label  # SHIM
notice = make_notice  # SHIM
tool_button = make_tool_button  # SHIM
Ticks = CheckList  # SHIM
Index = ModelIndex  # SHIM
