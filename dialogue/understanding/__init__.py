"""What a turn means. Speech, text and keys all go one way:

    words -> mentions -> acts -> policy

`words` and `normalization` give the tokens, and `parser` finds the mentions in them. `stance`, `answers`,
`completeness` and `repairs` note what speaks against each mention. `interpreter` makes acts, and `policy` decides.
"""
