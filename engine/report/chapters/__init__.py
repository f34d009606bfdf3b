"""The chapters that every report can have. A study has its chapter in its own folder."""
