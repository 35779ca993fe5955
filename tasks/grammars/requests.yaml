# Cues for several requests in a call.
rules:
  # These lead up to another request in mid-form, and answer nothing.
  digression: "[but] first [of all] | before (that | i forget | we go on) | by the way | [a] quick question | one (thing | question)"
  # The request beside it replaces the present one.
  in_its_place: instead
  # The value beside it asks for a further form, and corrects nothing.
  in_addition: also | too | as well
  # With no new value, these take the whole request back.
  second_thoughts: changed my mind | second thoughts
  # Right after a form was saved, these are about that form.
  undoing: (cancel | undo | stop | reverse) (it | that | this)
