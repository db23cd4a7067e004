"""The page frame, style sheet and scripts that the apps share."""
