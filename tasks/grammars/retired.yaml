# Rules that the built-in grammars no longer use. They stay because a task may name any built-in rule.
rules:
  mended_day: >-
    <month_and_nth> <repair> [the] <nth> | {only=typed} <month_and_day> <repair> ([the] <day_number> | <month>)
  swap: "[<i_want_to> | <can_you>] (change | switch | replace | swap | move)"
  sequel: then | and then | and | dash | followed by
  polite: please
