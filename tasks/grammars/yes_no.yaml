# The `yes_no` type, and answers to a confirmation. The tags are explained in numbers.yaml.
rules:
  that_is: that's | that is | it's | it is | this is | you're | you are {prior=-2} | (thats | its) {only=typed}
  that_is_not: <that_is> not | (that | it | this) isn't | not
  praise: >-
    good | great | fine | (okay | alright | all right | ok {only=typed}) {mere=yes}
    | {prior=-2} (excellent | lovely | wonderful | awesome | fantastic | nice | cool | terrific | super | brilliant)
    | {only=typed} (amazing | beautiful | fabulous | marvelous | outstanding | splendid | superb | sweet)
  approval: >-
    right | correct | perfect | true | <praise> | {prior=-2} (confirmed | accurate | ideal | spot on)
    | {only=typed} (acceptable | approved | exact | flawless | in order)
  quite: all | exactly | quite | (perfectly | absolutely | just | very | really | totally | pretty | about) {prior=-2}
  for_me: (for | with | to | by) (me | us) {prior=-1}
  disapproval: wrong | incorrect | false
  i_doubt: i (don't | do not | dont {only=typed}) (think | believe)

  they_are: "{only=typed} [of course] (they (are | do) | (he | she) (is | does)) {prior=-2}"
  plain_yes: yes | yeah | (yep | yup) {prior=-1} | {only=typed} (yea | ya | yah | yeh | yess | aye)
  # These may only acknowledge what was said, as in "great, what's the address?"
  acknowledgement: >-
    {prior=-2} (right | sure [thing] | [very] <praise> {praises=yes} | uh huh | i (do | am | have | will | would)) | no problem
    | {only=typed} (y. | k. | true | totally | okey dokey | mhm | mm hmm | no worries | go on | <they_are>
      | speaking | this is (he | she | him | her) | that's me)
  go_ahead: >-
    go ahead | go for it | please do | (do | book) it | [let's] (do | book | confirm | send | place | save) (it | that) {prior=-2}
    | [you can] (proceed | continue {only=typed}) {prior=-1} | i'll take it {prior=-2}
    | {only=typed} ((book | confirm | place | send | submit | reserve | schedule | complete | finalize | process)
      (the | my) (someword | <booked>) | make (the | my) (<booked> | purchase | transfer | transaction | request)
      | (reserve | schedule | submit | pay | buy | order | process | finalize) it | carry on)
  approval_said: >-
    correct | perfect {prior=-2} | it is {prior=-3}
    | (<that_is> [<quite>] <approval> [<for_me>] | <that_is> it) {remark=content}
    | [that | it {prior=-2}] [all {prior=-2}] (sounds | looks | seems {prior=-2}) [<quite> {prior=-1}] <approval> [<for_me>]
    | [that | it | this] (works | suits (me | us)) [<for_me> | well | fine | perfectly | great] {prior=-1}
    | (that (will | would) | (that'll | that'd) {prior=-1}) (do | work | be <approval>) [<for_me>] {remark=content}
    | absolutely | definitely | certainly | exactly | of course | indeed | affirmative | [i] confirm [it | that] | confirmed
    | (i agree | agreed | i (think | guess | believe) so {unsure=yes}) {prior=-2} | <go_ahead> {does=yes} | you (got it [right] | bet)
    | why not | <that_is_not> (<disapproval> | a problem)
    | {prior=-2} (<that_is> [exactly | just] what i (want | wanted | need | said | meant)
      | (everything | all) [is | looks] <approval> | <that_is> the (right | correct) (one | information))
    | {only=typed} (by all means | (it'd | it would | it will) be <approval> | sounds like a plan | i suppose [so] {unsure=yes}
      | (i | we) (don't | do not | wouldn't) mind {unsure=yes} | (might | may) as well | i'd (like | love) (that | to) | as far as i know {unsure=yes}
      | <that_is> the (right | correct) someword | (that | the | this) [someword] someword (is | are) <approval> {prior=-2} {names=yes}
      | (i | we) (approve | accept | authorize) [it | that] | approved | permission granted | [it's a | done] deal | precisely | that right
      | (you | you've | you have) [finally] (got | gotten | have | nailed) (it | that | everything) [all] [right]
      | (that | this | it) (should | could | will | would) [also] (work | do | be <approval>) [<for_me>] {remark=content}
      | (i'm | i am) (fine | okay | ok | happy) with (that | it | this) | (that | this) one (is | sounds | looks) <approval> | <that_is> the (one | plan) | spot on | agree
      | is <approval> [<for_me>] | i (sure | certainly) do | that work <for_me> | <praise> <for_me> | [that] [all] checks out
      | (you've | you have) got (it | that) [right] | (the | those | these) [details | information] (is | are) <approval>)
  other_yes: <approval_said> {grade=approval} | <acknowledgement> {grade=acknowledgement}
  plain_no: no | nope {prior=-3.5} | nah {prior=-3} | naw {only=typed}
  other_no: >-
    <that_is_not> [quite | exactly | really | all] (<approval> | it | what i (said | meant | want | wanted))
    | [<that_is> [all]] <disapproval> | <i_doubt> (so | <that_is> <approval>) | negative | never {prior=-2}
    | (absolutely | definitely | certainly | of course | probably | i guess | i think | i'm afraid | i'd rather | i'm) not
    | not (really | quite | exactly | at all | yet | now | right now) | no (way | thanks | thank you)
    | (it isn't | it's not | it is not | i (don't | do not | disagree | haven't | won't)) {prior=-2}
    | [please] (don't | do not) ((do | book | confirm) (it | that) | go ahead) | please don't
    | (that | it) (doesn't | does not | won't) (work | (sound | look) <approval>) | uh uh {prior=-3}
    | (i'm | i am | we're) (all right | good | fine | okay | all set | {only=typed} (alright | ok)) (thanks | thank you) {unsure=yes}
    | not that i (know | recall | remember) [of] {prior=-2}
    | {only=typed} (not (that i'm aware [of] | to my knowledge | as far as i know | this time | today | for me | anymore | likely)
      | none [at all] {prior=-1} | no need | i doubt (it | that) | (maybe | perhaps) (later | next time | another time) {unsure=yes}
      | <they_are> not | (they | we) (aren't | don't | haven't) | (he | she) (isn't | doesn't | hasn't)
      | n. | disagree | don't bother | i'll pass | that can't be <approval> | (nothing | none of it) is <approval>)
  no_changes: "{only=typed} (no (changes | corrections | mistakes) | nothing (to change | [is] wrong))"
  # "No, that's fine" is never taken for a yes.
  yes_no: >-
    {answer=yes} (<plain_yes> [please | it is | i do | <no_changes> | <they_are>] | <other_yes> {weak=yes} {prior=-1})
    | {answer=no} (<plain_no> [wait] | <other_no> {prior=-1} | (no | never) <other_yes> {prior=-1})

  yes_no_decoy: >-
    [i'm | i am] not [really | so | quite | too] (sure | certain) [[if | that] <that_is> <approval>]
    | i (don't | do not) (know | understand | remember) [if <that_is> <approval>] | [i have] no idea | maybe
    | is (that | it | this | everything {only=typed}) <approval> | are you sure | right now | (turn | the) right
      | good (morning | afternoon | evening)
    | {only=typed} (can't | cannot) wait | yes (and | or) no | i would like | i (am | have) (a | an | the) | i have to
    | {only=typed} (i'm | i am | we're) (good | fine | okay | ok | all set | all right | alright) [with]
