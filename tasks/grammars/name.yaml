# The `name` type. A name that is said or written as words arrives as one of three words, by how it looks: "fullname"
# can be nothing else, "surename" is a name where one is expected, and "maybename" may be ordinary talk.
rules:
  title: mister | mr | missus | mrs | miss | ms | doctor | dr | professor | prof
  person_name: >-
    <next_letter> <next_letter>+
    | {only=typed} [<title>] (fullname {written=full} | surename {written=sure} | maybename {written=maybe} {unsure=yes})
      [<letter_hint>]
  # It tells which spelling of the name is meant: "Stephen with a P H".
  letter_hint: >-
    [spelled | spelt] with (a | an | one | [a] double {repeat=2} | two {repeat=2}) <letter_name>+ [(at | on) the end]
  # Any word after one of these may be a name.
  naming: >-
    [my | the | his | her | our] [first | last | second | full | family] (name | surname) [is | of | would be] | [my] name's
    | under [the] [[first | last | second | family] name [of]] | (call me | i'm called | i go by)
  name_lead: <naming> | this is | it's | it is | i'm | i am | [that's | it's | that is] (spelled | spelt)
  name_tail: is (my | the) ([first | last] name | surname) | speaking | here | calling
  name_decoy: (it's | that's | it is | that is) spelled | (my | the) [last | first] name is
