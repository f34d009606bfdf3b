"""The checks behind the findings that need no solved fault tree. They run after every edit."""
