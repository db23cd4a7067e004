"""A project's own export, when it comes back: the file's edits are merged with the site's."""
