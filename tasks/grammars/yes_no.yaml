# The `yes_no` type, and answers to a confirmation. The tags are explained in numbers.yaml.
rules:
  that_is: that's | that is | it's | it is | this is | you're | (thats | its) {only=typed}
  that_is_not: <that_is> not | (that | it | this) isn't | not
  approval: >-
    right | correct | fine | good | okay | perfect | great | true | alright | all right
    | {only=typed} (excellent | lovely | wonderful | awesome | fantastic | nice | cool)
  disapproval: wrong | incorrect | false
  i_doubt: i (don't | do not | dont {only=typed}) (think | believe)

  plain_yes: yes | yeah | (yep | yup) {prior=-1} | {only=typed} (yea | ya | yah | yeh | yess | aye)
  other_yes: >-
    correct | (right | sure [thing] | okay | fine | perfect | great | alright | all right | good) {prior=-2}
    | <that_is> [all | exactly | quite] <approval> | <that_is> it | it is {prior=-3}
    | [that] (sounds | looks) (good | great | right | fine | perfect) | that works | that (will | would) (do | be <approval>)
    | absolutely | definitely | certainly | exactly | of course | indeed | affirmative | confirm | confirmed
    | uh huh {prior=-2} | i (do | agree | am | have | will | would) {prior=-2} | i (think | guess | believe) so
    | go ahead | go for it | please do | (do | book) it | you (got it | bet)
    | no problem | why not | <that_is_not> (<disapproval> | a problem)
    | {only=typed} (y. | k. | ok | true | excellent | awesome | wonderful | fantastic | cool | totally | okey dokey
      | mhm | mm hmm | by all means | no worries | (that'd | it'd) be <approval> | [that | it] works for (me | us)
      | sounds like a plan | i suppose [so] | go on | proceed
      | (everything | all) [is | looks] <approval>)
  plain_no: no | nope {prior=-3.5} | nah {prior=-3} | naw {only=typed}
  other_no: >-
    <that_is_not> [quite | exactly | really | all] (<approval> | it | what i (said | meant | want | wanted))
    | [<that_is> [all]] <disapproval> | <i_doubt> (so | <that_is> <approval>) | negative | never {prior=-2}
    | (absolutely | definitely | certainly | of course | probably | i guess | i think | i'm afraid | i'd rather | i'm) not
    | not (really | quite | exactly | at all | yet | now | right now) | no (way | thanks | thank you)
    | (it isn't | it's not | it is not | i (don't | do not | disagree | haven't | won't)) {prior=-2}
    | [please] (don't | do not) ((do | book | confirm) (it | that) | go ahead) | please don't
    | (that | it) (doesn't | does not | won't) (work | (sound | look) <approval>) | uh uh {prior=-3}
    | {only=typed} (n. | don't bother | i'll pass | that can't be <approval> | (nothing | none of it) is <approval>)
  no_changes: "{only=typed} (no (changes | corrections | mistakes) | nothing (to change | [is] wrong))"
  # "No, that's fine" is never taken for a yes.
  yes_no: >-
    {answer=yes} (<plain_yes> [please | it is | i do | <no_changes>] | <other_yes> {weak=yes} {prior=-1})
    | {answer=no} (<plain_no> [wait] | <other_no> {prior=-1} | (no | never) <other_yes> {prior=-1})

  yes_no_decoy: >-
    [i'm | i am] not [really | so | quite | too] (sure | certain) [[if | that] <that_is> <approval>]
    | i (don't | do not) (know | understand | remember) [if <that_is> <approval>] | [i have] no idea | maybe
    | is (that | it | this | everything {only=typed}) <approval> | are you sure | right now | (turn | the) right
      | good (morning | afternoon | evening)
    | yes (and | or) no | i would like | i (am | have) (a | an | the) | i have to
    | {only=typed} (i'm | i am | we're) (good | fine | okay | all set)
