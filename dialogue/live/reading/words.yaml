# What the voice says for what is written short, and the words by which it tells one reading from another.
# An abbreviation that is listed with no reading has the one in recognizer/lexicon/normalize.py.

# Words that are no names, though they have a capital at the start of a sentence.
plain_words: >-
  a about after all also always an and any anything are as ask at be because before bring but by call can come contact
  did do does for from go goodbye has have he here how i if in is it its just let look meet my near next no not now of off
  ok on or our plus please press see shall she should so sorry take tell thank thanks that the their then there these they
  this those to today tomorrow try turn unless until us use visit was we welcome were what when where which who why will
  with would yes you your

# Numbers
currencies:
  $: [dollar, dollars, cent, cents]
  €: [euro, euros, cent, cents]
  £: [pound, pounds, penny, pence]
scales: {k: thousand, K: thousand, M: million, B: billion, bn: billion, thousand: thousand, million: million, billion: billion}
fractions:
  {1/2: a half, 1/3: a third, 2/3: two thirds, 1/4: a quarter, 3/4: three quarters, 1/8: an eighth, 3/8: three eighths,
   5/8: five eighths, 7/8: seven eighths, ½: a half, ¼: a quarter, ¾: three quarters}
units:
  "%": [percent, percent]
  ¢: [cent, cents]
  USD: [dollar, dollars]
  °: [degree, degrees]
  °F: [degree Fahrenheit, degrees Fahrenheit]
  °C: [degree Celsius, degrees Celsius]
  mcg: [microgram, micrograms]
  mg: [milligram, milligrams]
  g: [gram, grams]
  kg: [kilogram, kilograms]
  oz: [ounce, ounces]
  fl oz: [fluid ounce, fluid ounces]
  lb: [pound, pounds]
  lbs: [pound, pounds]
  ml: [milliliter, milliliters]
  mL: [milliliter, milliliters]
  tsp: [teaspoon, teaspoons]
  tbsp: [tablespoon, tablespoons]
  qt: [quart, quarts]
  gal: [gallon, gallons]
  mm: [millimeter, millimeters]
  cm: [centimeter, centimeters]
  km: [kilometer, kilometers]
  ft: [foot, feet]
  sq ft: [square foot, square feet]
  sq. ft: [square foot, square feet]
  yd: [yard, yards]
  mi: [mile, miles]
  mph: [mile per hour, miles per hour]
  mpg: [mile per gallon, miles per gallon]
  sec: [second, seconds]
  min: [minute, minutes]
  mins: [minute, minutes]
  h: [hour, hours]
  hr: [hour, hours]
  hrs: [hour, hours]
  wk: [week, weeks]
  wks: [week, weeks]
  mo: [month, months]
  yr: [year, years]
  yrs: [year, years]
  pc: [piece, pieces]
  pcs: [piece, pieces]
  cal: [calorie, calories]
  kWh: [kilowatt hour, kilowatt hours]
  MB: [megabyte, megabytes]
  GB: [gigabyte, gigabytes]
  TB: [terabyte, terabytes]
  Mbps: [megabit per second, megabits per second]
per: # after a slash, as in "$5/mo"
  {min: minute, minute: minute, h: hour, hr: hour, hour: hour, day: day, night: night, wk: week, week: week, mo: month,
   month: month, yr: year, year: year, person: person, lb: pound, oz: ounce, kg: kilogram, gal: gallon, mi: mile,
   mile: mile, kWh: kilowatt hour, item: item, visit: visit}
signs: {"&": and, "@": at, "+": plus, "=": equals}
counted: dollars cents people children feet men women percent square # after a quantity, as is any plural
before_an_amount: about around approximately least most than over under only total balance amount limit maximum minimum
before_a_code: >-
  account call card code confirmation dial ending ends id member number order pin policy postcode press reference text
  ticket tracking zip

# The calendar
weekdays:
  {Monday: [Mon], Tuesday: [Tue, Tues], Wednesday: [Wed, Weds], Thursday: [Thu, Thur, Thurs], Friday: [Fri],
   Saturday: [Sat], Sunday: [Sun]}
months:
  {January: [Jan], February: [Feb], March: [Mar], April: [Apr], May: [], June: [Jun], July: [Jul], August: [Aug],
   September: [Sep, Sept], October: [Oct], November: [Nov], December: [Dec]}
days_that_are_words: mon wed thu sat sun jan mar apr jun
before_a_date: on by until till through thru since due open closed every next last this starting expires except

# Addresses
streets:
  {ave, blvd, hwy, ln, pkwy, rd, sq, aly: Alley, av: Avenue, cir: Circle, cres: Crescent, ct: Court, cv: Cove, dr: Drive,
   expy: Expressway, fwy: Freeway, hts: Heights, pl: Place, plz: Plaza, st: Street, ter: Terrace, tpke: Turnpike,
   trl: Trail, xing: Crossing}
other_streets: way loop row walk path pike run broadway
streets_that_are_titles: {dr: Doctor, st: Saint}
streets_that_are_words: aly av ave cir cres ct cv pl plz sq ter xing # these count only at the end of a street's name
saints: >-
  andrew andrews ann anne anthony augustine charles clair cloud elizabeth francis george helens james john johns joseph
  jude lawrence louis lucie luke lukes mark marks mary marys michael nicholas patrick paul pete peter petersburg thomas vincent
before_a_place: at on onto off along near
directions:
  {N: North, S: South, E: East, W: West, NE: Northeast, NW: Northwest, SE: Southeast, SW: Southwest}
before_a_number:
  {apt: apartment, ste: suite, rm: room, fl: floor, bldg: building, no: number, ext: extension, rte: route, rt: route,
   hwy: highway, flt: flight}
other_labels: unit box gate exit interstate
states:
  {AL: Alabama, AK: Alaska, AZ: Arizona, AR: Arkansas, CA: California, CO: Colorado, CT: Connecticut, DE: Delaware,
   FL: Florida, GA: Georgia, HI: Hawaii, ID: Idaho, IL: Illinois, IN: Indiana, IA: Iowa, KS: Kansas, KY: Kentucky,
   LA: Louisiana, ME: Maine, MD: Maryland, MA: Massachusetts, MI: Michigan, MN: Minnesota, MS: Mississippi, MO: Missouri,
   MT: Montana, NE: Nebraska, NV: Nevada, NH: New Hampshire, NJ: New Jersey, NM: New Mexico, NY: New York,
   NC: North Carolina, ND: North Dakota, OH: Ohio, OK: Oklahoma, OR: Oregon, PA: Pennsylvania, PR: Puerto Rico,
   RI: Rhode Island, SC: South Carolina, SD: South Dakota, TN: Tennessee, TX: Texas, UT: Utah, VT: Vermont, VA: Virginia,
   WA: Washington, WV: West Virginia, WI: Wisconsin, WY: Wyoming}
states_that_are_words: HI ID IN LA ME MD MS OK OR PA
domains: com org net edu gov io info biz app
spelled_in_internet_addresses: edu io uk us ca de eu au ai aol
signs_in_internet_addresses: {.: dot, "@": at, _: underscore, "-": dash, "+": plus, /: slash, "%": percent}

# Other abbreviations
titles: # before a name
  {capt, ft, lt, mt, prof, sgt, gov: governor, ms: miz, rev: reverend}
before_any_word: {mr, vs, mrs: missus} # their dot ends no sentence
abbreviations:
  {bros, ctr, dept, etc, intl, jr, ltd, sr, acct: account, appt: appointment, approx: approximately, apts: apartments,
   assn: association, attn: attention, bldg: building, corp: corporation, hrs: hours, inc: incorporated, incl: including,
   misc: miscellaneous, qty: quantity, tel: telephone, thru: through, univ: university}
phrases:
  {24/7: twenty four seven, M-F: Monday to Friday, N/A: not applicable, n/a: not applicable, and/or: and or, c/o: care of,
   e.g.: for example, i.e.: that is, w/: with, w/o: without, P.O.: P O, PO: P O}
