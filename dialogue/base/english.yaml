# English that is no grammar: how signs are said, words that stand for one another, and units.
signs: {":": colon, "/": slash, ".": point, "@": at}
gestures: {"👍": "yes", "👌": "yes", "✅": "yes", "👎": "no", "❌": "no"}
fractions: {1/2: a half, 1/4: a quarter, 3/4: three quarters}
scales: [thousand, million, billion]
range_words: ["-", to, through, until, till]
possessives: his her their  # a word with "'s" may stand for one of these
articles: [the, a, an]
negation: n't\b|\b(not|never|cannot|nobody|(do|did|is|was|ca|wo)nt)\b
hesitation: u+[hm]+|er+m?|ah+|hm+
# In a value of a list, a caller may say the first of these for the second: "more cheese" for "extra cheese".
synonyms: {more: extra, additional: extra, double: extra}
party_labels: [party, party size, group size, headcount]  # a number slot with such a label counts people
irregular_plurals: {person: people, child: children, foot: feet}
how_many: how many (\w+)
# Endings of verbs. With the first a caller still asks for the thing, as in "I need help paying".
asking_ending: ing
past_ending: ed
zeros: [oh, o]
repeats: {double: 2, triple: 3}
# A number is a secret after one of these labels and any words of the gap, or before the tail and a label.
secret_labels: [
  pin, passcode, pass code, password, card number, security code, security number, secret, access code, cvv, cvc,
  social security number, ssn,
]
secret_gap: is|was|it|its|s|that|number|code|should|would|be|to|of|for|my|the|card|account|now|still|again|u+[hm]+|er
secret_tail: ((is|was|that'?s|for|as|be|would be|should be|still|really|not) )*(my|the|our)( own| new| old| right| correct)?
password: >-
  (?i)\bpass ?(?:word|code|phrase)(?: is|:) (?!(?:not|wrong|expired|locked|incorrect|no)\b)([^\s,;]{3,}?)[.!]?(?!\S)
correction: >-
  (?i)(\W*\b(no|nope|sorry|oops|wait|actually|i meant?|make that|correction|it'?s|it is|it was|u+[hm]+)\b)*?\W*\b(no|nope|sorry|oops|wait|actually|i meant?|make that|correction)\b(\W+(it'?s|it is|it was|it should be|that's))?\W*
before_letters: [a, an, one, two, double]
name_particles: [van, von, der, den, de, del, della, di, da, du, la, le, los, mac, mc, st, al, el, bin, ben]
# A name without one of these may be another place: Miami is not Miami Beach.
place_words: >-
  beach city heights springs park valley falls hills hill island lake lakes bay harbor junction township county airport
  north south east west
function_words: >-
  a i the an and or but so if then of to for in on at by with from under about as is it its am are was were be been has
  have had does did can could would should not my me we us our you your he she they his her this that there here what
  when where who why how get go take need just only again
pronoun_verbs: it's i'm that's i'd i'll
asking_words: please want wanna like help let lets some any them now also one yes yeah sure will
contractions: im ive id ill its lets
# Beside a yes, these take nothing from it. Most such words are learned: see training/yeses.py.
agreeing_words: >-
  acceptable accurate accurately acknowledge affirm affirmative agree agreed alright amazing approve approved assistance
  authorize beautiful begin brilliant certainly confirming correctly decided detail details exact execute fabulous finalize
  flawless genius gotcha granted ideal impeccable info information instructions it lovely maam man marvelous nailed ok okay
  operation outstanding perfectly permission please precisely ready request requested requesting save sir splendid start submit superb terms
  terrific these this those totally verified verifying
never_names: >-
  no yes yeah ok okay oh um uh hi hello hey please thanks thank sorry im name names first last mr mrs ms dr mister missus
  today tomorrow tonight monday tuesday wednesday thursday friday saturday sunday pm sure well actually maybe probably

# By what they measure. Each unit has its size, and then the other words for it; plurals in -s need not be listed.
units:
  time:
    second: [1, sec]
    minute: [60, min]
    hour: [3600, hr]
    day: [86400]
    night: [86400]
    week: [604800]
    fortnight: [1209600]
    month: [2628000]
    year: [31536000, year old, years old, age]
  weight:
    gram: [1]
    kilogram: [1000, kilo, kg]
    ounce: [28.349523125, oz]
    pound: [453.59237, lb]
    ton: [907184.74]
  length:
    centimeter: [0.01, cm]
    meter: [1]
    kilometer: [1000, km]
    inch: [0.0254]
    foot: [0.3048]
    yard: [0.9144]
    mile: [1609.344]
  volume:
    liter: [1, litre]
    pint: [0.473176473]
    quart: [0.946352946]
    gallon: [3.785411784]
  party:
    person: [1, guest, diner, member, passenger, traveler, traveller, attendee, seat]
    couple: [2]
  adults: {adult: [1, grown up]}
  children: {child: [1, kid]}

# Addresses. Each word has its abbreviations.
street_suffixes:
  {Street: [St, Str], Avenue: [Ave, Av], Road: [Rd], Drive: [Dr], Boulevard: [Blvd], Lane: [Ln], Court: [Ct], Place: [Pl],
   Way: [], Circle: [Cir], Terrace: [Ter], Parkway: [Pkwy], Highway: [Hwy], Expressway: [Expy], Freeway: [Fwy], Square: [Sq],
   Trail: [Trl], Alley: [Aly], Crescent: [Cres], Cove: [Cv], Plaza: [Plz], Turnpike: [Tpke], Crossing: [Xing], Heights: [Hts],
   Center: [Ctr], Loop: [], Row: [], Pike: [], Path: [], Walk: [], Run: [], Park: [], Mall: [], Close: []}
directions:
  {North: [N], South: [S], East: [E], West: [W], Northeast: [NE], Northwest: [NW], Southeast: [SE], Southwest: [SW]}
street_particles: of the de del la las los el  # may stand inside a street's name
unit_words: apartment apt suite ste unit room floor building bldg number
never_in_addresses: >-
  no yes yeah ok okay oh um uh hi hello please thanks thank sorry actually instead it's i'm that's i'd i'll don't want like
  going people address email
po_box: PO Box
ordinal_endings: {0: th, 1: st, 2: nd, 3: rd, 11: th, 12: th, 13: th}
phone_labels: phone|mobile|cell|fax|callback  # a `digits` slot with such a label holds a phone number

# Email addresses
mail_signs: {.: dot, _: underscore, "-": dash, "+": plus, "@": at, "'": apostrophe}
mail_words: dot period point underscore dash hyphen plus at double  # these are never a part of an address
# The search knows these domains, and they are read back as words. Each has the ways to say it.
mail_domains:
  {gmail.com: [gmail], yahoo.com: [yahoo], hotmail.com: [hotmail], outlook.com: [outlook], icloud.com: [icloud, i cloud],
   aol.com: [A O L], comcast.net: [comcast], verizon.net: [verizon], att.net: [A T T], msn.com: [M S N], live.com: [live],
   me.com: [me], mac.com: [mac], protonmail.com: [proton mail, protonmail], proton.me: [proton], mail.com: [mail],
   sbcglobal.net: [S B C global], bellsouth.net: [bell south], cox.net: [cox], charter.net: [charter], gmx.com: [G M X],
   earthlink.net: [earthlink], fastmail.com: [fast mail, fastmail], ymail.com: [Y mail],
   example.com: [example], example.org: [example], example.net: [example]}
letters_alike: [bcdegptvz, fsx, mn, ajkh, iyr, qu, lo, ae]  # by their names, over a telephone
like_a_dot: (?<=[a-z]{2})do(ck|c|t|lph|g)(?=[a-z]{2})  # what a transcriber makes of "dot" between two names
mail_endings: edu com org net gov info biz me co  # read back as words

# A `text` slot with one of these in its label takes whole sentences, questions too.
message_labels: message|note|comment|question|feedback|description|problem|issue|complaint|reason|instruction|request
clock_words: {before: at|by|until|till|around|before|after, after: '[ap]\.? ?m\b|o.clock'}
