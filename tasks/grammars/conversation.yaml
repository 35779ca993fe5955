# What callers say in any task: fillers, repairs and, in a dialogue, commands. The tags are explained in numbers.yaml.
rules:
  hesitation: uh | um | {only=typed} (er | erm | ah | eh | hmm | uhh | umm)
  filler: >-
    <hesitation> | please | thanks | thank you | okay | i (think | guess) | let's (see | say) | how about | maybe
    | i'd like | i would like | i (want | need) | it's | would be | if possible
    | {only=typed} (well | so | and | then | works | is | will | should | sounds | sharp | ish | or so | is fine
      | for (me | us) | for (your | all your | the) help | why not | no later than | not (until | till | before | after)
      | (very | so) much | a lot | to me | with (one | two | a | an | double) someword
      | a little (bit | later | earlier | more | time | while) | with (my | our) (family | kids))
    | <wait>
  repair: >-
    no [wait] | sorry | i mean | i meant | actually | [or] rather | make (that | it) | change (that | it) to
    | scratch that | correction
  denial: >-
    not | instead of | rather than
    | {only=typed} ((anything | anywhere | any (day | time)) (but | except) | except | other than
      | [i] ((don't | do not) (want | need | like) | (can't | cannot) (do | make [it]))) [the]
  will_not_do: (doesn't | does not | won't | will not) (work | do) | is (no good | too (early | late | soon))

  wait: >-
    (just | wait | give me | hold on | hang on) (a | one) (moment | second | minute | sec)
    | one (moment | second | minute | sec) | hold on | hang on | let me (think | see | check)
  can_you: (can | could | would) you [please]
  i_want_to: i (want | need) to | i'd like to | (can | could) (i | we) | let's
  command: >-
    {command=help} (help [me] {weak=yes} | i need [some] help | <can_you> help [me] | what can i say
      | what are (my | the) (options | choices) | i (don't | do not) understand | what do you mean)
    | {command=repeat} (repeat {weak=yes} | [<can_you>] (repeat (that | it | the question) | say [that | it] again)
      | <can_you> repeat | what (was that | did you say) | come again | pardon [me] | i didn't (hear | catch) (that | you)
      | (what | huh | again) {weak=yes} {only=typed})
    | {command=back} ([<i_want_to>] go back | (back | undo) {weak=yes} {prior=-2} | back up | previous question)
    | {command=start-over} ([<i_want_to>] (start | begin) (over | again | from the beginning | from scratch) | restart)
    | {command=cancel} ((cancel | quit | exit | stop {prior=-2}) {weak=yes} | <i_want_to> (cancel | quit | stop)
      | cancel (it | that | this | everything | (the | my) (reservation | booking | order))
      | (never mind | nevermind {only=typed} | forget it | (goodbye | bye {prior=-2}) {parting=yes}) {weak=yes})
    | {command=skip} ((skip | none {prior=-2}) {weak=yes} | [<i_want_to>] skip (it | that | this [one])
      | i (don't | do not | dont {only=typed}) have (one | it | any | an account | a number) | i have none)
    | {command=wait} (<wait> | wait {weak=yes} {prior=-2})
  confirmation: >-
    <yes_no> | {answer=no} {prior=-1} (neither [one | of them] | none of (them | those) | that's all | that is all
      | nothing [else] | i'm done)
    | {answer=yes} (<plain_yes> [please | thanks | thank you] | {only=typed} {weak=yes} <other_yes>)
      (that's all | that is all) {prior=-1}
    | {answer=yes} {weak=yes} <no_changes>
  choice: >-
    [the] ((first [one] | former) {choice=1} | (second [one] | latter | last one) {choice=2})

  # Around a slot's label: "change the pickup date", "the date is wrong", "the date should be Friday".
  change: "[<i_want_to> | <can_you>] (change | fix | correct | update) | wrong"
  is_wrong: (is | was) (wrong | incorrect | not right) | isn't right
  set: <change> | make | set
  is: is | to | was | should be | will be | is spelled {only=typed}
