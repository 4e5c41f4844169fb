# What the words of a weather or flight question mean. Days, times and numbers are built in.
# agent/travel reads a turn by these rules, and the recognizer learns their words.
phrases:

  # What about the weather is asked. A `weak` word is about the weather only if nothing says otherwise.
  weather:
    "(weather | forecast | forecasts) [forecast | report | conditions | condition | update | outlook]": {subject: general}
    "the whether | whether (forecast | report | be | like)": {subject: general}
    "(extended | long range | long term) (forecast | outlook | weather)": {subject: general, extended: true}
    "(hourly | hour by hour | by the hour | each hour | every hour) [forecast | weather]": {subject: general, hourly: true}
    "in the forecast": {subject: general, extended: true}
    "what (to | should i | do i) (pack | wear)": {subject: general}
    "(conditions | outlook | atmospheric conditions)": {subject: general, weak: true}
    "(what's it | what is it | what will it be | what's it going to be | what is it going to be) (like | looking like | doing)": {subject: general, weak: true}
    "(what's it | what is it) (going to | gonna) do": {subject: general, weak: true}
    "(which | what) (way | direction) [is it coming from]": {subject: wind, weak: true}
    "(how's it | how is it | how does it | how will it) (looking | look)": {subject: general, weak: true}
    "(outside | nice out | nice day | good day | beach day | be nice | be pleasant | is it nice | be okay out)": {subject: general, weak: true}
    "(temperature | temperatures | temp | temps | how many degrees)": {subject: temperature}
    "(highs and lows | high and low | high and the low | low and high | high or low)": {subject: temperature}
    "how (cold | hot | warm | cool | chilly)": {subject: temperature}
    "(hot | cold | warm | cool out | be cool | chilly | mild | temperate | freezing | freeze | frost | frosty | below freezing | below zero | heat | heat wave | scorching | frigid)": {subject: temperature, weak: true}
    "(if | whether) (it's | it is) (cold | hot | freezing)": {subject: temperature}
    "[drop | drops | dip | fall | get | go | stay] (above | below | under | over) (freezing | zero)": {subject: temperature}
    "(hit | reach | top | get to | get up to | get down to | drop to | (get | go | be | stay | drop | dip | fall) (above | below | over | under)) {number} [degrees]": {subject: temperature, weak: true}
    "(warm up | warming up | cool off | cool down | cold snap | cold front | hard freeze)": {subject: temperature}
    "(ice | icy | black ice | ice storm | freezing (rain | drizzle) | sleet | sleeting | slick)": {subject: dry, also: temperature}
    "(coat | jacket | sweater | gloves | shorts | layers | bundle up | wear | pack | dress)": {subject: temperature, weak: true}
    "[the] (high | highs | max | maximum | highest) [temperature | temp]": {subject: high, weak: true}
    "[the] (low | lows | min | minimum | lowest) [temperature | temp]": {subject: low, weak: true}
    "(feel like | feels like | wind chill | windchill | heat index | real feel | apparent temperature) [temperature | factor | outside]": {subject: feels_like}
    "how (cold | hot | warm) (does | will) it feel": {subject: feels_like}
    "(rain | rains | raining | rainy | showers | shower | drizzle | drizzling | precipitation | precip | pouring | pour | downpour | downpours)": {subject: rain}
    "(umbrella | raincoat | rain coat | rain jacket | rain boots | rain gear | poncho)": {subject: rain}
    "(if | whether) (it's | it is) (raining | pouring)": {subject: rain}
    "(if | whether) (it's | it is) snowing": {subject: snow}
    "(fresh | new) (snow | powder)": {subject: snow}
    "how (low | far down)": {subject: low, weak: true}
    "how high": {subject: high, weak: true}
    "wet": {subject: rain, weak: true}
    "(how much | how many inches of | inches of | amount of | amounts of | total) [more] (rain | rainfall | precipitation)": {subject: rain, amount: true}
    "(how much (will it | is it going to | is it gonna | is it supposed to) rain | rainfall | (rain | rainfall) (totals | total | amount | amounts))": {subject: rain, amount: true}
    "(snow | snows | snowing | snowy | flurries | blizzard | blizzards | snowstorm | snow storm | winter storm | wintry mix | snow boots | shovel | snow showers)": {subject: snow}
    "white": {subject: snow, weak: true}
    "(how much | how many inches of | how many feet of | inches of | amount of | total) [more | new] (snow | snowfall)": {subject: snow, amount: true}
    "(how much (will it | is it going to | is it gonna | is it supposed to) snow | snowfall | accumulation | (snow | snowfall) (totals | total | amount | amounts | accumulation))": {subject: snow, amount: true}
    "(storm | storms | stormy | storming | thunderstorm | thunderstorms | thunder storm | thunder storms | thunder | lightning | hail)": {subject: storm}
    "dry": {subject: dry, weak: true}
    "(sunny | sunshine | the sun | any sun | some sun | sunglasses | clear skies | clear sky | blue skies | be clear | is it clear)": {subject: sun}
    "(cloudy | clouds | cloud cover | overcast | sky | skies)": {subject: clouds}
    "(fog | foggy | mist | misty)": {subject: fog}
    "(wind | winds | windy | breeze | breezy | gusts | gusty) [speed | speeds | direction | gusts]": {subject: wind}
    "[(which | what) (way | direction) is] (it | the wind) blowing | how (hard | strong) is it blowing": {subject: wind}
    "(sunscreen | sunblock | sunburn | sunburned | the sun [be] (strong | strong enough) [to burn] | how strong (is | will) the sun)": {subject: uv}
    "(high | strong) winds": {subject: wind}
    "[relative] (humidity | humid | muggy | sticky)": {subject: humidity}
    "(dew point | dewpoint)": {subject: dew_point}
    "(sunrise | sun rise | sunup | sun up | first light | get light | gets light | light out | [the] sun (come up | comes up | rise | rises | rising | be up))": {subject: sunrise}
    "(sunset | sun set | sundown | get dark | gets dark | dark out | getting dark | [the] sun (go down | goes down | going down | set | sets | setting))": {subject: sunset}
    "(go | goes) down": {subject: sunset, weak: true}
    "(uv | u v | ultraviolet) [index | level | levels | rating]": {subject: uv}
    "(air quality [index] | aqi | a q i | smog | smoggy | [air] pollution | smoky | smoke | the air)": {subject: air_quality}
    "[weather | winter | storm | winter storm | flood | flash flood | heat | wind | fire | tornado | hurricane | blizzard | severe weather | thunderstorm | frost | freeze | fog] (alert | alerts | warning | warnings | advisory | advisories | watches)": {subject: alerts}
    "(storm | winter storm | flood | tornado | hurricane | thunderstorm) watch": {subject: alerts}
    "(severe weather | tornado | tornadoes | hurricane | hurricanes | flood | floods | flooding)": {subject: alerts}
  likelihood:
    - "how (likely | sure | certain) (is | are) (that | it | you) | what are the (odds | chances)"
  change:
    "(stop | stops | end | ends | let up | lets up | clear up | clears up | be over | die down | taper off | quit | going to last | gonna last | (it | that) last | keep | continue)": {change: stops}
    "(start | starts | begin | begins | hit | move in)": {change: starts}
  amount:
    - "how (much | many inches) [(are | will | is) (they | we | it) [going to | gonna | supposed to] (get | getting | talking)]"
  comparison:
    "(warmer | hotter | warmest | hottest | milder) [day | night]": {comparison: warmer, subject: temperature}
    "(colder | cooler | chillier | coldest | coolest) [day | night]": {comparison: colder, subject: temperature}
    "(wetter | rainier | wettest | rainiest | more rain | most rain | rain more | more likely to rain) [day]": {comparison: wetter, subject: rain}
    "(drier | dryer | driest | less rain | least rain) [day]": {comparison: drier, subject: dry}
    "(snowier | snowiest | more snow | most snow | snow more) [day]": {comparison: snowier, subject: snow}
    "(windier | windiest | more wind | more windy) [day]": {comparison: windier, subject: wind}
    "(sunnier | sunniest | more sun) [day]": {comparison: sunnier, subject: sun}
    "(more humid | most humid | muggier)": {comparison: more_humid, subject: humidity}
    "((nicer | better | best | nicest) (weather | day) | nicer | nicest | weather [be] (better | nicer | best))": {comparison: nicer, subject: general}
    "(less (wind | windy) | least (wind | windy) | calmer | calmest)": {comparison: calmer, subject: wind}
    "less (humid | muggy)": {subject: humidity}
    "(less | least) snow": {subject: snow}
    "(cloudier | cloudiest | less sun)": {subject: clouds}
    "[any] (better | worse) | more than | less than": {better: true}
    "(compare | compares | compared | compared to | compared with | versus | vs)": {}
  unit:
    "[degrees] (celsius | centigrade | metric) | degrees c": {celsius: true}
    "[degrees] fahrenheit | degrees f": {celsius: false}

  # The form of a question
  asking:
    "(when | when's | what time | at what time | how soon)": {form: when}
    "(which | what) (day | days | night) | which of (the | those | these) days | [the] best day": {form: when, day: true}
    "how (much longer | long) (will | is) (it | the | this) [going to | gonna]": {form: how_long}
    "(will it | is it going to | is it gonna | is it supposed to)": {tense: future, it: true}
    "(will there | is there going to | going to be | gonna be | expect | expected | expecting | chance | chances | odds | probability)": {tense: future}
    "is it [still | currently]": {tense: present, it: true}
    "(are there | is there) [still | currently]": {tense: present}
    "(was it | did it | has it)": {tense: past, it: true}
    "(was there | were there | (what | how) was the | what were the | how much did | did we get | did they get | fell | rained | snowed)": {tense: past}

  # What makes a turn a flight search
  flying:
    "(flight | flights | plane | planes | airplane | airline | airlines | departures | connections | airfare)": {}
    "[plane | airline | air | flight] (ticket | tickets)": {weak: true}
    "(fly | flies | by air | by plane)": {}
    "(flying | (waiting | wait) (on | for) (a | my | our) (plane | flight) | i fly | we fly | i have a flight | i've got a flight)": {telling: true}
    "(go | going | get | getting | head | heading | headed | travel | traveling | travelling | trip | a way)": {weak: true, telling: true}
    "(round trip | round trips | roundtrip | there and back | both ways | return trip ticket | two way) [flight | flights | ticket | tickets]": {round_trip: true}
    "(one way | oneway) [flight | flights | ticket | tickets]": {round_trip: false}
    "(red eye | red eyes | redeye | overnight flight | overnight flights) [flight | flights]": {red_eye: true}
  stops:
    "(nonstop | nonstops | non stop | direct | directly | straight | straight through)": {nonstop: true}
    "(no | without | without a | without any | zero | don't want a | don't want any | avoid) (stop | stops | layover | layovers | connection | connections | stopover | stopovers | stopping | changing planes | changes)": {nonstop: true}
    "(don't want | not have | without having) to (change planes | connect | stop)": {nonstop: true}
    "([a | one] (stop | layover | connection) is | (stops | layovers | connections | connecting flights) are) (fine | okay | ok | all right)": {nonstop: false}
    "(don't mind | with | even with | allow | at most) [a | [just | only] one] (stop | stops | layover | layovers | connection | connections | connecting)": {nonstop: false}
    "(doesn't | does not | needn't) (have | need) [to] be (nonstop | non stop | direct)": {nonstop: false}
  order:
    "[the] (earliest | soonest | first flight | first plane | first flights | first available | first thing | early flight | early flights | early one | (leave | leaving | go | fly | something | anything | preferably | ideally) early | (leaves | leave | goes) first | next available | as early as possible | as soon as possible | asap) [flight | one]": {order: earliest}
    "[the] (latest | last flight | last plane | last flights | last available | late flight | late flights | late one | (leave | leaving | go | fly | something | anything | preferably | ideally) late | (leaves | leave | goes | gets in | lands | arrives) last | as late as possible) [flight | one]": {order: latest}
    "[the] (first | earliest) (nonstop | non stop | direct) [flight | one]": {order: earliest, nonstop: true}
    "the last": {order: latest}
    "(shortest | fastest | quickest) [flight | one | way]": {order: shortest}
    "(earliest arrival | (gets | get | arrives | arrive | lands | land) [in | there | me there] [the] (first | earliest | soonest))": {order: soonest_arrival}
  anything:
    "(any | whichever | whatever | all | all the | every) (airline | airlines | carrier | carriers)": {frees: airline}
    "(don't care | doesn't matter | does not matter | don't mind | forget | never mind | drop) [about] (the | which | what) (airline | carrier)": {frees: airline}
    "[the] airline (doesn't | does not) matter": {frees: airline}
    "(any time | anytime | any time of day | whenever | all day | whole day | [the] time (doesn't | does not) matter | (don't care | doesn't matter) (what | about the) time | forget the time)": {frees: time}
    "(any day | any date | whichever day)": {frees: date}
  others:
    - "(another | a different | different | other | some other) (airline | airlines | carrier | carriers)"

  # Which way a day, a time or a place points
  leg:
    "(leave | leaves | leaving | depart | departs | departing | take off | takes off | taking off | fly out | flies out | flying out | head out | heading out | go out | going out | starting)": {leg: leave}
    "(departure | takeoff) [time | date | day | city | town]": {leg: leave, noun: true}
    "(arrive | arrives | arriving | land | lands | landing | get in | gets in | getting in | (get | gets | getting) [me | us] there | (gets | get) (me | us) in | be there | be in | reach | reaches | reaching | touch down | touches down | come in | comes in | coming in | due in | due)": {leg: arrive}
    "arrival [time | date | day | city | town]": {leg: arrive, noun: true}
    "(returns | returning | (come | coming | comes | fly | flying | flies | go | going | head | heading | get | getting | travel) (back | home) | back | home again | and home)": {leg: back}
    "(return | return flight | return flights | return trip | return leg | flight back | flights back | flight home | flights home | way back | way home | trip back | one back | inbound) [date | day]": {leg: back, noun: true}
    "(be back | be home | back home by | home by)": {leg: back, arriving: true}
    "(outbound | outgoing | onward | way there | way out) [flight | flights | leg | trip | one]": {leg: out, noun: true}
  toward:
    "(from | out of | originating in | starting in | starting from | starting at)": {role: origin}
    "(to | into | bound for | towards | toward | over to | out to | down to | up to | back to | visit | visiting | in to)": {role: destination}
    "(via | through | thru | by way of | (connect | connects | connecting | connection | stop | stops | stopping | layover | stopover | change | changing | changing planes | change planes) (in | at | through))": {role: via}
    "((don't | do not) want | rather not | not have | without having) [to] (connect | change planes | change | stop) (in | at | through)": {role: via, negates: true}
  end:
    "(origin | (origin | departure | departing | starting) (airport | city | town | point) | where (i'm | i am) (leaving | flying) from | where i (leave | fly) from)": {role: origin}
    "(destination | (destination | arrival | arriving) (airport | city | town) | where (i'm | i am) (going | flying to))": {role: destination}
  changing:
    "(change | switch | different | another | other | wrong | new) [the | my] (day | date | dates)": {slot: date}
    "(change | switch | different | another | wrong | new) [the | my] (city | town | location | place)": {slot: place}
    "(somewhere else | someplace else)": {slot: place}
  replacing:
    - "(change | switch | swap | move | replace | push)"
  swap:
    - "[the] other way [around | round]"
    - "[in] [the] (reverse | opposite | other) (direction | route | way)"
    - "(reverse | reversed | swap | flip | switch) (it | that | them | those | the cities | the airports | the direction) [around]"
    - "(vice versa | backwards | in reverse | reversed)"

  # Among the flights that were found
  move:
    "(later | after that | after that one | one after | one after that | next | next one | following one | too early | not (so | that | as) early) [flight | flights | one | ones]": {move: later}
    "(what else | anything else | something else | any others | others | another | another one | (another | other | different) (flight | flights | option | options | ones))": {move: later}
    "(more | any more | keep going | go on | read on) [flights | options | please]": {move: later, listing: true}
    "(earlier | sooner | before that | before that one | one before | one before that | previous | too late | not (so | that | as) late | go back one) [flight | flights | one | ones]": {move: earlier}
    "(list | read | read out | read off | give | show | tell | name) [me] (them | them all | all of them | all the flights | all flights | the list | a list | the rest | the options | my options | everything | every flight)": {move: list}
    "(list | all of them | all the flights | all flights | all the options | what are they | what are my options | what are the options | the rest | next three | the first (two | three | few))": {move: list}
    "(how many | number of | are there many) [flights | options | are there | of them | departures]": {move: count}
    "[on | for] [the] (first | 1st) (one | option | choice)": {move: nth, position: 1}
    "[on | for] [the] (second | 2nd) (one | option | choice | flight) | (number | option) (two | 2)": {move: nth, position: 2}
    "[on | for] [the] (third | 3rd) (one | option | choice | flight) | (number | option) (three | 3)": {move: nth, position: 3}
    "[on | for] [the] (fourth | 4th) (one | option | choice | flight)": {move: nth, position: 4}
    "[on | for] [the] (fifth | 5th) (one | option | choice | flight)": {move: nth, position: 5}
    "[on | for] [the] (sixth | 6th) (one | option | choice | flight)": {move: nth, position: 6}
    "[the] (last | final) (one | option)": {move: last}
  detail:
    "(status | on time | ontime | on schedule | delayed | delay | delays | running (late | behind | on time | on schedule) | still (going | leaving | flying) | by how (much | long) | cancelled | canceled | diverted | track | in the air | left yet | landed | arrived | departed | taken off | update on | news on | word on)": {detail: status}
    "[be | it | flight | plane | how] late": {detail: status}
    "(eta | e t a)": {detail: arrival}
    "(board | boards | boarding) [time]": {detail: departure}
    "(how long | how many hours | duration | flight time | flying time | travel time | length)": {detail: duration}
    "(how many (stops | layovers | connections) | layover | layovers | stopover | any stops | (it | that | flight) (stop | have stops | have a stop | connect) [anywhere] | change planes | connection)": {detail: stops}
    "[departure | arrival] gate [number]": {detail: gate}
    "(who operates | (what's | what is | what was) (the | its | that) [flight] number | (which | what) (flight number | airline) (is | was) | flight number again | repeat the flight number)": {detail: number}
    "((which | what) [the] (airport | airports) | where does (it | that | that flight | the flight) | (where's | where is) (it | that | the flight | that flight) (coming | flying | going | headed) [from | to])": {detail: airports}
  no_number:
    - "(don't | do not) (know | have | remember) (it | that | the number | the flight number | a flight number | its number)"
    - "(no | without the | without a) [flight] number"
  that_flight:
    "(that | this | the same) (flight | one | plane)": {}
    "(is | does | will | has | did) that | does it": {}
    "(my | our | his | her | their | your) [own] (flight | plane)": {own: true}

  # Days and places that are pointed at
  shift:
    "[the] following week | [the] week after [that]": {days: 7}
    "[the] week before [that]": {days: -7}
    "[the] (same | that) date | by then": {days: 0}
    "when (i | we | it | he | she | they | the flight | my flight) (land | lands | arrive | arrives | get there | gets there | get in | gets in)": {days: 0, landing: true}
  pointer:
    "(there | over there | out there | down there | up there | that (town | city | place | area))": {at: there}
    "(here | near me | around me | nearby | where i am | where i live | locally | local | (my | our | this | the current | my current | current) (area | location | position | place | spot | town | city | hometown | house | neighborhood))": {at: here}
    "(both | both places | both cities | both towns | both ends | each end | either place)": {at: both}
  mention:
    "(i | we) (live | work | stay) (in | near | outside | outside of | at) | (i'm | i am | we're | we are) [here | currently | stuck | staying | based | living | sitting | over | out | still] (in | at | near)": {home: true}
    "(calling | i'm | i am | we're | we are) from | here in": {home: true}
    "(lives | live | lived | living | works | staying | based | grew up | born | school | college | family | friends | relatives | house | home | meeting | conference | wedding | interview | funeral | vacation | reunion) [is | are] (in | near | at | out in | over in)": {}
    "(i was | we were | i've been | just (got | came | flew | moved) [back | in | here] | moved [here] | used to (live | be)) (in | from | to)": {past: true}
    "(i | we) (already know | know | already have | already got | heard | saw) [about | the weather in | the weather for | the forecast for]": {past: true}

  # Negation and self-correction
  negation:
    "(not | don't | do not | doesn't | does not | isn't | aren't | can't | cannot | won't | never | nothing | none | nor | rather not | hate | dislike)": {}
    "((anything | anyone | anybody | everything | any airline | any flight | any time | any day | any carrier | all) (but | except) | except | except for | other than | besides | excluding | exclude | avoid | avoiding | apart from | aside from | instead of | rather than | without | skip | leave out | rule out | (don't | do not) care about | forget | forget about | never mind)": {}
  not_that:
    - "(not | anyone but | anybody but | anything but | avoid) (them | with them | on them)"
  refusal:
    - "(no | nope | nah)"
  correction:
    "(i mean | i meant | i said | meant to say | scratch that | correction | or rather | my mistake | my bad | oops | whoops | on second thought | change that to | change it to | switch that to | switch it to | make that | make it | let's make it | let's say)": {}
    "(no wait | wait no | no sorry | sorry no | no no | no actually | actually no | or no | oh wait | hold on | hang on | wait | sorry | excuse me | actually | er no | uh no)": {}
  joining:
    "(and | and also | plus | as well as | then | and then)": {adds: true}
    "(or | or maybe | than)": {adds: true}
    "(what about | how about | and what about | and how about | same for | same thing for | try)": {follows: true}
    "but": {}

  # Things that no service of ours can tell
  lacking:
    "(cheap | cheaper | cheapest | price | prices | priced | pricing | fare | fares | cost | costs | expensive | affordable | deal | deals | discount | budget | dollars | bucks | how much is | how much are | how much does | how much would | how much for) [fare | price]": {about: fares}
    "(book | booked | reserve | reservation | buy | purchase | (hold | save | get) [me] a seat | i'll take (it | that | that one))": {about: tickets}
    "(cancel | change | rebook | reschedule | move | upgrade | refund) (my | our | the | a) (flight | flights | booking | reservation | ticket | tickets | seat | trip) | check in | check me in | boarding pass | refund | rebook": {about: bookings}
    "[in] (first class | business class | premium economy | economy | coach | refundable | window seat | aisle seat | legroom | seats available | seats left | sold out) [class | seating | seats]": {about: seats}
    "(baggage | luggage | bag | bags | carry on | suitcase) [claim | fee | fees | allowance]": {about: baggage}
    "(wifi | wi fi | meal | meals | food | snacks | pet | pets | aircraft | (kind | type) of (plane | aircraft))": {about: cabin}
    "(terminal | parking | lounge | security line | security lines | security wait | tsa | airport delays | ground stop)": {about: airports}
    "(usually | typically | normally | typical | average | averages | on average | climate | historical | historically | (record | normal) (high | low | highs | lows | temperature) | this time of year | best (time of year | month | season) | rainy season)": {about: climate}
    "(pollen | allergy | allergies | tide | tides | surf | waves | (water | ocean | sea | lake) (temperature | temp) | moon | moonrise | full moon | northern lights | aurora | pressure | barometer | barometric | visibility | (road | driving | ski | skiing) conditions | roads | snow depth | on the ground | snowpack | radar | earthquake | wildfire | wildfires) [count | level | levels | phase | report]": {about: measurement}

  # The weather as a reason, and not as a question
  remark:
    - "(it's | it is | it's been | it has been) [so | really | too | very | way too | pretty] (cold | hot | freezing | raining | snowing | pouring | humid | windy) [here | outside | out]"
    - "the weather [here] (is | has been) [so | really] (awful | terrible | bad | horrible | miserable | lousy | great)"
    - "(escape | escaping | away from | out of | sick of | tired of | because of | due to | before) [all] (the | this) (cold | snow | rain | heat | weather | storm | winter)"
    - "(somewhere | someplace) (warm | sunny | warmer)"

  # These come last, so that "flight one way" and "Delta 5 pm" hold no flight number.
  party:
    - "[for] {digits} (people | persons | person | passengers | passenger | adults | adult | kids | children | travelers | tickets | ticket | seats | seat | of us)"
  carrier:
    "{_airline:airline} | the {_airline:airline} (one | ones)": {}
  flight_number:
    "{_airline:airline} [flight] [number] {digits:*}": {}
    "flight [number] {digits:*} [(on | with) {_airline:airline}]": {}
    "[flight] {_code:airline} [flight] {digits:*}": {}
  _airline:
    "{airline:*} [airlines | airline | airways | air]":
    "south west [airlines]": WN
    "breeze (airways | airlines | air)": MX
    "avelo [airlines]": XP
    "aer lingus": EI
    "(aeromexico | aero mexico)": AM
    "air canada": AC
    "air china": CA
    "air france": AF
    "air india": AI
    "air new zealand": NZ
    "avianca": AV
    "british (airways | air | airlines)": BA
    "cathay [pacific]": CX
    "copa [airlines]": CM
    "el al": LY
    "emirates [airlines]": EK
    "etihad": EY
    "iberia airlines": IB
    "(icelandair | iceland air)": FI
    "japan airlines": JL
    "(klm | k l m)": KL
    "korean (air | airlines)": KE
    "lufthansa": LH
    "qantas": QF
    "qatar (airways | airlines)": QR
    "(ryanair | ryan air)": FR
    "singapore (airlines | air)": SQ
    "turkish [airlines]": TK
    "virgin atlantic": VS
    "volaris": Y4
    "(westjet | west jet)": WS
  _code:
    "(aa | a a)": AA
    "(alaska | as | a s)": AS
    "(b6 | b six)": B6
    "(dl | d l)": DL
    "(f9 | f nine)": F9
    "(g4 | g four)": G4
    "(ha | h a)": HA
    "(nk | n k)": NK
    "(sy | s y)": SY
    "(ua | u a | ual)": UA
    "(wn | w n | sw | swa)": WN

# Words that change no answer.
filler:
  # Small words
  - "(a | an | the | some | any | this | that | these | those | it | its | i | me | my | we | us | our | you | your | he | she | his | her | him | they | them | their | myself)"
  - "(am | is | are | was | were | be | been | being | do | does | did | have | has | had | having | will | would | can | could | should | shall | may | might | must)"
  - "(i'm | i'd | i'll | i've | we're | we'd | we'll | we've | you're | you've | it's | it'll | that's | there's | what's | what'll | how's | when's | where's | who's | let's | he's | she's | they're)"
  - "(what | which | who | how | where | whether | if | so | as | because | since | while | of | in | on | at | for | with | by | about | around | near | over | up | down | out | off | between | close)"
  - "(just | only | also | too | really | very | quite | pretty | maybe | perhaps | possibly | probably | preferably | ideally | exactly | still | yet | again | else | instead | rather | though | anyway | even | ever | at all | at least | either | much | lot | bit | little | kind | sort | type)"
  # Hesitations and courtesies
  - "(um | uh | er | ah | oh | hmm | mm | well | like | okay | ok | alright | all right | right | yes | yeah | yep | sure | you know | let me see | let's see)"
  - "(hi | hello | hey | hi there | hello there | hey there | howdy | good morning | good afternoon | good evening | how are you | how are you today | how are you doing | how are you doing today)"
  - "(please | kindly | thanks | thank you | no thanks | no thank you | sir | ma'am | great | good | fine | perfect | cool | awesome | sounds | appreciate | sorry to bother you | quick question | one more thing | one more question | real quick | by the way | by any chance | happy holidays | merry christmas | happy new year)"
  - "(forget | never mind | enough about | not about) [about] (the | my | those) (flight | flights) [for now] | no flights"
  # Asking
  - "(want | wants | wanted | wanna | need | needs | needed | needing | wish | hope | hoping | love | prefer | preferred | gotta | got | gonna | trying | plan | plans | planning | thinking | think | wondering | wonder | curious | interested | able | mind)"
  - "(tell | give | show | find | finding | check | checking | look | looks | looking | search | searching | see | know | let | help | assist | hear | read | pull | bring | take | taking | catch | make | use | say | says | ask | asking | do it now | for me now)"
  - "(info | information | details | report | update | schedule | scheduled | options | option | available | availability | possible | supposed | suppose | predicted | forecasted | likely | calling for | coming | happening | doing | shaping | stay | offer | run | runs | operate | goes | work | works | serve | anything | something | thing | one | ones | way | time | date | day of | place | area | city | town | downtown | airport | international | number | degrees | level | zip | zip code | code)"
  - "(back up | a day | per day | same time of day | wise | anybody | anyone | altogether | in all | in total | anything left | these days | anywhere | bad | nice | heavy | strong | hard | decent | safe | suitable | current | upcoming | short trip | day trip | business trip | soon | sometime | some time)"
  - "(don't know | do not know | not sure | no idea | don't care | don't mind | doesn't matter | can't wait | can't remember | don't remember | no problem | no worries | no rush | or not | why not | if not | don't worry | if you don't mind | don't have | do not have)"
