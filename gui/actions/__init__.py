"""Every action, declared once. The menus, the toolbar and the tooltips follow from these tables."""
