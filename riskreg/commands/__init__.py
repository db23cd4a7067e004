"""One module per `riskreg` command.

A module's name is the command's (less a trailing underscore) and its docstring is the help.
It defines `add_arguments(parser)` and `run(args) -> int`, and imports heavy packages inside `run`.
"""
