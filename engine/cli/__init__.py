"""The command line, with a module for each command. A study has its command in its own folder."""
