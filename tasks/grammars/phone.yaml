# The `phone` type. Its digits are those of digits.yaml. {plus=yes} says that a country code follows, and {own=yes}
# stands for the number that the call comes from. Other tags are explained in numbers.yaml.
rules:
  plus_sign: plus {plus=yes} {prior=-2}
  phone_prefix: "[<plus_sign>] one {d=1} {prior=-1} [dash {only=typed}] [area code] | <plus_sign> | [the] area code [is]"
  calling_from: (i'm | i am) (calling | phoning) [you] (from | on | with) | i called [you] from
  own_number: >-
    {own=yes} {prior=-1} ((this | this same | the same | my current) (number | phone [number]) | this one {weak=yes}
      | the (number | phone | one) [that] <calling_from> | {only=typed} (my | the) caller (id | i. d.))
  phone_decoy: >-
    <digits_decoy> | (my | the) [phone | cell | mobile] number is
    | {only=typed} ([you can] (call | reach | text) me (at | on) | use | my (cell | mobile | phone) is)
  phone_joint: <digits_joint>
