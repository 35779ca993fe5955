"""Finds the requests in a turn of a task with flows, and the values that are said with each.

A turn is cut into `pieces` at its joints, and each piece is read as an answer to the menu. In mid-form, the rules of
`interruptions` say which of them really ask for something else. The words of a request, up to the next request, are
then understood once more, as that flow hears them, for its `openings`. What comes before the first request answers the
present question. `menu` and `mid_form` take these steps in turn, and `finding` chooses between the two.
"""
