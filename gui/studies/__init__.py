"""The panel of each study, in a module with the name of the study."""
