"""What a turn means. Speech, text and keys all go through the same stages, each of which has a folder:

    words -> parsing -> rules -> interpreting -> policy

`words` gives the tokens, and `parsing` finds the mentions of values and commands in them. The `rules` note what speaks
against each mention, `interpreting` makes acts, and `policy` decides which need a confirmation. In a task with flows,
`requests` cuts the turn into pieces first.
"""
