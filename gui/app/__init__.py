"""Starting the editor, and its main window."""
