"""Exports for users’ other tools: workbooks, CAD drawings, images and fault trees."""
