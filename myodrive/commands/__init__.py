"""One module a command. Each imports its machinery on use, so that `--help` stays quick."""
