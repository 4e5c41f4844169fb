# What callers can say. Sentences come from the templates below and from the examples in data/.
# {date}, {time} and {digits} are built-in rules, and phrases.yml has the domain's own.
version: 1

classes:
  place:
    sources: [us-places]
    frequent: 500
    regions: state
    topics:
      flights: {file: airport_traffic.csv, columns: {population: departures}}

word_classes:
  state:
    AL: [alabama]
    AK: [alaska]
    AZ: [arizona]
    AR: [arkansas]
    CA: [california]
    CO: [colorado]
    CT: [connecticut]
    DE: [delaware]
    DC: [d c, district of columbia]
    FL: [florida]
    GA: [georgia]
    HI: [hawaii]
    ID: [idaho]
    IL: [illinois]
    IN: [indiana]
    IA: [iowa]
    KS: [kansas]
    KY: [kentucky]
    LA: [louisiana]
    ME: [maine]
    MD: [maryland]
    MA: [massachusetts]
    MI: [michigan]
    MN: [minnesota]
    MS: [mississippi]
    MO: [missouri]
    MT: [montana]
    NE: [nebraska]
    NV: [nevada]
    NH: [new hampshire]
    NJ: [new jersey]
    NM: [new mexico]
    NY: [new york, new york state]
    NC: [north carolina]
    ND: [north dakota]
    OH: [ohio]
    OK: [oklahoma]
    OR: [oregon]
    PA: [pennsylvania]
    PR: [puerto rico]
    RI: [rhode island]
    SC: [south carolina]
    SD: [south dakota]
    TN: [tennessee]
    TX: [texas]
    UT: [utah]
    VT: [vermont]
    VA: [virginia]
    WA: [washington, washington state]
    WV: [west virginia]
    WI: [wisconsin]
    WY: [wyoming]
    AS: [american samoa]
    GU: [guam]
    MP: [northern mariana islands, northern marianas]
    VI: [virgin islands, u s virgin islands]
  airline:
    AA: [american, american airlines]
    AS: [alaska airlines, alaska air]
    B6: [jet blue, jetblue]
    DL: [delta, delta air lines, delta airlines]
    EV: [express jet]
    F9: [frontier, frontier airlines]
    G4: [allegiant]
    HA: [hawaiian, hawaiian airlines]
    MQ: [envoy, american eagle]
    NK: [spirit, spirit airlines]
    OO: [sky west, skywest]
    SY: [sun country]
    UA: [united, united airlines]
    US: [u s airways]
    VX: [virgin america]
    WN: [southwest, southwest airlines]
  airport:
    ATL: [hartsfield, hartsfield jackson]
    BDL: [bradley international]
    BOS: [logan airport, boston logan]
    BWI: [b w i]
    DAL: [love field, dallas love field]
    DCA: [reagan, reagan national, washington national]
    DFW: [d f w, dallas fort worth]
    EWR: [newark liberty]
    HOU: [hobby airport, houston hobby]
    IAD: [dulles, washington dulles]
    IAH: [bush intercontinental, houston intercontinental]
    JFK: [j f k, kennedy airport]
    LAS: [harry reid airport]
    LAX: [l a x]
    LGA: [la guardia, laguardia]
    MDW: [midway airport, chicago midway]
    ORD: [o'hare, chicago o'hare]
    PHX: [sky harbor]
    SEA: [sea tac, seattle tacoma]
    SFO: [s f o]
    SNA: [john wayne airport]
  digit:
    "0": [zero, oh]
    "1": [one]
    "2": [two]
    "3": [three]
    "4": [four]
    "5": [five]
    "6": [six]
    "7": [seven]
    "8": [eight]
    "9": [nine]
  letter: [a, b, c, d, e, f, g, h, i, j, k, l, m, "n", o, p, q, r, s, t, u, v, w, x, "y", z]
  code_word: [alpha, apple, adam, bravo, boy, baker, charlie, cat, delta, dog, david, echo, edward, elephant,
              foxtrot, frank, golf, george, hotel, henry, india, ida, igloo, juliet, john, kilo, king, kite,
              lima, lincoln, larry, mike, mary, november, nancy, oscar, ocean, orange, papa, paul, peter,
              quebec, queen, romeo, robert, sierra, sam, tango, tom, uniform, union, umbrella, victor,
              whiskey, william, x ray, yankee, yellow, zulu, zebra]

templates:
  weather:
    - "(what's | what is | how's | how is) the weather [like] (in | for) {place} [{state}] [{date}]"
    - "(what's | what is | how's) the weather [like] in {place} {state}"
    - "(what's | what is) the (forecast | weather forecast | temperature) (for | in) {place} [{state}] [{date}]"
    - "(what's | what is) the (weather | forecast) {date} in {place} [{state}]"
    - "[the] (weather | forecast | temperature) (in | for) {place} [{state}] [{date} | please]"
    - "{place} [{state}] (weather | forecast) [{date} | please]"
    - "(will it | is it going to | is it gonna | is it supposed to) (rain | snow | storm) in {place} [{state}] [{date}]"
    - "(will it | is it going to) (rain | snow) {date} in {place} [{state}]"
    - "(is it | will it be | is it going to be) (raining | snowing | sunny | cloudy | windy | cold | hot | warm) in {place} [{state}] [{date}]"
    - "how (cold | hot | warm | windy) (is it | will it be | will it get) in {place} [{state}] [{date}]"
    - "(tell me | give me | i'd like | i want | can i get | can you tell me | i'd like to know) the (weather | forecast) (in | for) {place} [{state}]"
    - "what (will the weather be | is the weather going to be) [like] in {place} [{state}] {date} [{time}]"
    - "[are there] any [weather] (alerts | warnings) (in | for) {place} [{state}]"
    - "(what's the weather | will it rain | will it snow) in {place} (and | or | i mean) [in] {place} [{date}]"
    - "(is it | will it be) (warmer | colder | hotter | nicer) in {place} (or | than) [in] {place} [{date}]"
    - "(which is | which will be | where is it | where will it be) (warmer | colder | hotter | cooler | nicer | drier) [{date}] [in] {place} or [in] {place} [{date}]"
    - "[okay | so | okay so] {place} [{state}] {date} [(any | will it) (rain | snow) | what's the (weather | forecast)]"
    - "(will it | is it going to) (rain | snow | be (cold | hot | windy)) there [{date}] [{time}]"
    - "how much (rain | snow) [is expected | will there be] in {place} [{state}] [{date}]"
    - "(when is | what time is | what's the) (sunrise | sunset) in {place} [{state}] [{date}]"
    - "what's the (humidity | dew point | wind chill | heat index | u v index | air quality | high | low) (in | for) {place} [{date}]"
    - "when (will it | is it going to) (rain | snow | stop raining | stop snowing) [next] [in {place}]"
    - "(i'm calling from | i live in | i'm in) {place} [but] (what's the weather | will it rain) in {place} [{date}]"
    - "(will it rain | what's the weather | what's the temperature) in {place} [{date}] {time}"
    # Requests with the courtesies, preambles and hesitations that people wrap them in.
    - "[hi | hello | hey | um | uh] (can | could | will | would) you [please] (check | tell me | give me | find | look up | get me | help me check) the (weather | forecast | weather forecast | weather conditions) [for me] (in | for | at) {place} [{state}] [{date}] [please | for me]"
    - "[hi | hello | um | uh] (i want | i need | i'd like | i would like | i wish) to (check | know | find out | see | get) [about] the (weather | forecast | weather forecast) (in | for | at) {place} [{state}] [{date}]"
    - "(can you tell me | do you know | i want to know | i'd like to find out | tell me | let me know | can you see | i was wondering) (what the weather (is | will be | is going to be) [like] | how the weather (is | will be)) [{date}] in {place} [{state}] [{date}]"
    - "[please] (check | show me | show | find | get | look up) [the] (weather | forecast | weather forecast) [for me] [{date}] (in | for) {place} [{state}] [{date} | {time}]"
    - "[um | uh] (what will | what'll | how will) the (weather | temperature | humidity | wind) be [like] [{date} | {time}] (in | at | near) {place} [{state}] [{date} | {time}]"
    - "[um | uh] (will there be | is there [going to be]) (rain | snow | fog | hail | sun | wind | a storm | a snowstorm | a blizzard) [{date} | {time}] in {place} [{state}] [{date} | {time}]"
    - "[um | uh] (is it | will it be | will it get | is it going to be) (foggy | humid | chilly | freezing | rainy | snowy | stormy | nice | warmer | colder) [{time}] in {place} [{state}] [{date} | {time}]"
    - "(what's | what is | check | tell me) the {place} [{state}] (weather | forecast) [{date}]"
    - "(i'm | i am | i'll be | i will be) (going | traveling | heading) to {place} [soon | {date}] (what's | what is | how's | can you check) the weather [like] [there]"
    - "(i'm | i am | we're) (visiting | thinking about visiting | planning a trip to | moving to) {place} [{state}] [{date}] (what's | how's) the (weather | forecast) [like] [there | then]"
    - "(what's the weather [like] in | the (weather | forecast) for | will it rain in) (um | uh) {place} [{state}] [{date}]"
  flights:
    - "(show me | list | what are | give me | i'd like to see) [all] [the] [nonstop | direct | morning | afternoon | evening | daily] flights (from {place} to | between {place} and) {place} [{date}] [{time}]"
    - "(what | which) flights (go from {place} to | are there from {place} to | leave {place} for | leave {place} and arrive in) {place} [{date}] [{time}]"
    - "(i would like | i want | i need) to (fly | travel | go) from {place} to {place} [{date}] [(leaving | arriving) {time}]"
    - "(what's | what is | when is | show me) the (earliest | latest | first | last | next | cheapest | shortest) flight from {place} to {place} [{date}]"
    - "(a round trip | a one way flight | flights) from {place} to {place} [leaving] {date} [[and] (returning | coming back) {date}]"
    - "(a flight | flights) from {place} to {place} ((via | through | with a stop in) {place} | (not on | on | with) {airline})"
    - "{place} to {place} [{date}] [{time} | nonstop | on {airline}] [[and] (returning | coming back | back) {date}]"
    - "does {airline} (fly | go | have a flight) [from {place}] to {place} [{date}]"
    - "(anything but | not | not on | on | what about) {airline}"
    - "change (the | my) (origin | destination) to ({place} | {airport})"
    - "(i need | i want | i'd like | find me | is there) a flight from {place} [{state}] to {place} [{state}] [{date}]"
    - "[show me | are there any | what are the] flights from {place} [{state}] to {place} [{state}] [{date} | [{date}] {time} | on {airline}]"
    - "(i need | i want | i'd like) to (fly | go | get) (from | to) {place} [{state}] [{date} | {date} {time}]"
    - "(a flight | flights) to {place} [{state}] from {place} [{state}] [{date} | {time}]"
    - "(a flight | flights) from ({airport} | {letter}{3-3} | {place}) to ({airport} | {letter}{3-3} | {place})"
    - "(i need a flight | i want to fly | are there any flights) (from {place} to | from {airport} to | to | from) {airport} [{date}]"
    - "(from | to | leaving from | going to) ({place} [{state}] | {airport})"
    - "(what's the status of | status of | check | where is) {airline} [flight] {digits}"
    - "is [{airline}] flight {digits} (on time | delayed | late)"
    - "[hi | hello | um | uh] (can | could | will | would) you [please] (find [me] | search [for] | look for | help me find | get me | book me) (a [one way | round trip] flight | [one way | round trip] flights) [for me] ([leaving | departing] from {place} [to {place}] | to {place} [from {place}]) [{date}] [please | for me]"
    - "[um | uh] (i'm looking for | i am looking for | i need | i would like | i want | i'd like to (get | find | book) | please find [me]) (a [one way | round trip] (flight | ticket) | [one way | round trip] (flights | tickets)) [{date}] (([leaving] from | out of) {place} [to {place}] | to {place}) [{date}]"
    - "(i'm | i am | i'll be | i will be | we're | i plan on) (flying | traveling | going | leaving | departing) from {place} [{state}] [and] [going | flying | heading] to {place} [{state}] [{date}]"
    - "(i'm | i am | i'll be | i will be) ((flying | traveling | going) to | (leaving | departing | flying) from) {place} [soon | {date}] [and] (i need | i want to find | can you find [me] | please find) a [one way | round trip] flight"
    - "(i want | i'd like | i would like | i need | i plan) to (leave | depart | fly out) [from | of] {place} [{date}] (and (go | fly | travel | head) to | and (arrive | land) in | for | to) {place} [{date}]"
    - "(find | search [for] | show me | look for | i need) [a] (flight | flights | tickets | seats) (for (one | two | three | four) [people | passengers] | in (economy | business | first) [class]) (from {place} to | to | from) {place}"
    - "(a flight | flights | i want to fly) (from (um | uh) {place} to {place} | from {place} to (um | uh) {place} | (to | from) (um | uh) {place}) [{date}]"
    - "(i'm | i am | we're | we are) (flying | heading | moving | leaving) (out of | out from | from) {place} [{state}] (towards | for | and visiting | and going to) {place} [{state}] [{date}]"
    - "(find | get me | is there) a [one way] flight (that | which) (leaves | departs | goes) (from {place} [to {place}] | to {place}) [{date}]"
  when:
    - "[and | what about | how about | no | i said | make it] ({date} | {time} | {date} {time})"
    - "(leaving | arriving | returning | coming back) ({date} | {time} | {date} {time})"
  names:
    - "{place}"
    - "{place} {state}"
    - "[it's | in | for | i said] {place} [{state}] [please]"
    - "((and | what about | how about) [in] | [never mind] try) {place} [{state}]"
    - "{state}"
    - "(it's in | in | the one in) {state}"
  confirm:
    - "(yes | yeah | yep | right | correct | that's right | yes please | yes it is)"
    - "(no | nope | no it isn't | that's wrong | no that's not it)"
    - "no [i said | i meant] {place} [{state}]"
    - "no [it's] [in] {state}"
  spelling:
    - "{letter}"
    - "[it starts with | the letter] {letter} [(as in | like | for) {code_word}]"
    - "{letter}{3-12}"
    - "{letter} as in {code_word} {letter}{1-6}"
    - "{letter}{1-4} double {letter} {letter}{1-4}"
    - "{code_word}{1-6}"
  digits:
    - "[the zip code is | zip code | it's] {digit}{5-5}"
    - "(weather | what's the weather) (in | for) [zip code] {digit}{5-5}"
    - "[{airline}] [flight] {digits}"

# How people word such requests, as counted by training/word_runs.py.
word_runs: word_runs.tsv

topics:
  weather: [ask_weather]
  flights: [find_flight, flight_status, later_flight, earlier_flight, buy_ticket]
  confirm: [affirm, deny]

unspoken_intents: [out_of_scope]

pronunciations:
  aa: EY EY
  dl: D IY EH L
  ua: Y UW EY
  jetblue: JH EH T B L UW
  allegiant: AH L IY JH AH N T
