# English that is no grammar: how signs are said, words that stand for one another, and units.
signs: {":": colon, "/": slash, ".": point, "@": at}
gestures: {"👍": "yes", "👌": "yes", "✅": "yes", "👎": "no", "❌": "no"}
fractions: {1/2: a half, 1/4: a quarter, 3/4: three quarters}
scales: [thousand, million, billion]
range_words: ["-", to, through, until, till]
articles: [the, a, an]
hesitation: u+[hm]+|er+m?|ah+|hm+
# In a value of a list, a caller may say the first of these for the second: "more cheese" for "extra cheese".
synonyms: {more: extra, additional: extra, double: extra}
party_labels: [party, party size, group size, headcount]  # a number slot with such a label counts people
irregular_plurals: {person: people, child: children, foot: feet}
how_many: how many (\w+)
# Endings of verbs. With the first a caller still asks for the thing, as in "I need help paying".
asking_ending: ing
past_ending: ed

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
