"""Files for users’ other tools: workbooks, CAD drawings and pictures."""
