# The phrases that every domain understands. docs/phrases.md gives the syntax.
#
# Values are kept as they were said. agent/understanding/when.py turns them into
# dates, and time_of_day.py into windows. In a tie, the earlier rule or template wins.

phrases:

  date:
    "(in | over | within) the next week": {kind: run, count: 1, unit: week}
    "[on | for] [the] ({_day:*} | {_stretch:*}) [{_part_of_that_day:*}]":
    "[on | for | in] [the] {_daypart:*} (of | on) [the] {_day:*}":
    "[on | for | in | during | over] {_todays_part:*}":
    "(in | during | over | throughout) [the] {_stretch:*}":
    "in [the] {_calendar_date:*}": {kind: date}
    "(at | over | during) {_holiday:*} [time]": {kind: holiday}
    "at the {_weekend:*}":
    "(by | around | on or around) [the] {_named_day:*} [{_part_of_that_day:*}]":
    "on {_needs_a_cue:*} [{_part_of_that_day:*}]":
    "(in | during | throughout | sometime in) {_needs_in:*} | for the {_year_or_less:*}":
    "[for] the {_ordinal:day}": {kind: date, bare: true}
    "[for] the {_ordinal:day} {_part_of_that_day:*}": {kind: date}
    "{_typed_ordinal:*} | {_late_ordinal:day}": {kind: date, bare: true}
    "{_moment:*}":
    "{_several_days:*}":
    "[on | for] [the] {_daypart:*} of the {_ordinal:day}": {kind: date}
    "[for] [all | all of] {_plain_month:*}": {kind: month}

  time:
    "[at | for] {_clear_clock:*} [sharp]": {bound: at}
    "at [exactly] {_clock:*} [sharp]": {bound: at}
    "([at] (around | round | roughly | approximately) | at about | close to) {_clock:*}": {bound: around}
    "(about | near) {_clear_clock:*} | [at | around] {_clock:*} (ish | or so)": {bound: around}
    "[sometime | anytime | any time] ([at or] after | later than | past) {_clock:*}": {bound: after}
    "((no | not | nothing) (earlier than | sooner than) | not before | not until | nothing before) {_clock:*}": {bound: after}
    "[at | from] {_clock:*} (or later | or after | and later | onward | onwards | at the earliest)": {bound: after}
    "(from | starting at) {_clear_clock:*} [on]": {bound: after}
    "[sometime | anytime | any time] ([at or] before | by | earlier than | prior to | until | till | up to) {_clock:*}": {bound: before}
    "((no | not | nothing) later than | not after | nothing after) {_clock:*}": {bound: before}
    "[at | by] {_clock:*} (or earlier | or before | or sooner | at the latest)": {bound: before}
    "[sometime | anytime] (between | from) {_clock:start} (and | to | until | till | through) {_clock:end}":
    "{_clear_clock:start} (to | until | till | through) {_clock:end}":
    "[at | around] {_hour_and_minute:start} (to | until | till | through | or) {_clear_clock:end}":
    "[sometime] [in | during | at | around | for] [the] {_daypart:*}":
    "{_time_of_its_own:*}":
    "after {_meal:*}": {bound: after}
    "(before | by) {_meal:*}": {bound: before}

  number:
    "{_cardinal:_}": {number: $number}

  # A code or a reference number, said figure by figure or in groups.
  digits:
    "{_numeral:_}": {digits: $digits}
    "{_first_figure:_} [{_figure:_}{1-11}]": {digits: $digits}
    "oh {_figure:_}{2-11}": {digits: $digits}
    "{_under_100:_} (hundred | thousand) [[and] {_under_1000:_}]": {digits: $digits}

  position:
    "[the] {_ordinal:position} one":

  # These hold words of time, and ask about no time.
  filler:
    - "good (morning | afternoon | evening | night | day)"
    - "(have a | enjoy your | enjoy the) [good | nice | great | lovely | wonderful] (day | night | evening | afternoon | weekend | week)"
    - "(happy | merry) {_holiday:_}"
    - "(just | wait | give me | hold on | hang on) (a | one) (second | minute | moment)"
    - "one (second | moment)"

  # ------------------------------------------------------------------- Numbers

  _unit: "one | two | three | four | five | six | seven | eight | nine"
  _teen:
    - "ten | eleven | twelve | thirteen | fourteen | fifteen"
    - "sixteen | seventeen | eighteen | nineteen"
  _tens: "twenty | thirty | forty | fifty | sixty | seventy | eighty | ninety"
  _under_100:
    "{_unit} | {_teen} | {_tens} [{_unit}]": $number
  _under_1000:
    "{_under_100} | (a | {_unit}) hundred [[and] {_under_100}]": $number
  _cardinal:
    - "zero | {_under_1000} | {_teen} hundred [[and] {_under_100}]"
    - "(a | {_under_1000}) thousand [[and] {_under_1000}]"
  _first_figure: "[double | triple] (zero | {_unit}) | double oh | {_teen} | {_tens}"
  _figure: "oh | {_first_figure}"

  _early_ordinal: "first | second | third | fourth | fifth | sixth | seventh | eighth | ninth"
  _late_ordinal:
    "tenth | eleventh | twelfth | thirteenth | fourteenth | fifteenth | sixteenth": $number
    "seventeenth | eighteenth | nineteenth | twentieth | thirtieth": $number
    "(twenty | thirty) {_early_ordinal}": $number
  _ordinal:
    "{_early_ordinal} | {_late_ordinal}": $number

  _count:
    "{_under_100:*}":
    "a | an": 1
    "[a] couple [of]": 2
    "[a] few | several": 3
    "another": 1
    "another {_under_100:*}":

  # ------------------------------------------------------ The calendar's words

  _weekday:
    "monday | monday's": {weekday: 0}
    "tuesday | tuesday's": {weekday: 1}
    "wednesday | wednesday's": {weekday: 2}
    "thursday | thursday's": {weekday: 3}
    "friday | friday's": {weekday: 4}
    "saturday | saturday's": {weekday: 5}
    "sunday | sunday's": {weekday: 6}
  # "Sun" is Sunday only beside another word of the date.
  _any_weekday:
    "{_weekday:*}":
    "sun": {weekday: 6}

  # "May" is a month only beside another word of the date.
  _plain_month:
    january: {month: 1}
    february: {month: 2}
    march: {month: 3}
    april: {month: 4}
    june: {month: 6}
    july: {month: 7}
    august: {month: 8}
    september: {month: 9}
    october: {month: 10}
    november: {month: 11}
    december: {month: 12}
  _month:
    "{_plain_month:*}":
    may: {month: 5}

  _season:
    "spring | springtime": {season: spring}
    "summer | summertime": {season: summer}
    "fall | autumn": {season: autumn}
    "winter | wintertime": {season: winter}

  _year:
    "{_typed_year:*}":
    "(nineteen | twenty) ({_teen:_} | {_tens:_} [{_unit:_}])": {year: $digits}
    "two thousand [and] {_under_100:_}": {year: $digits}
  _which_year:
    "[of | in] {_year:*}":
    "[of] {_which:*} year": {years: true}

  _which:
    "this | current": {which: this}
    "[this] (coming | upcoming)": {which: coming}
    "[this] next": {which: next}
    "following": {which: following}
    "last | previous": {which: last}
    "this (past | last) | past": {which: past}

  _days_unit:
    "day | days": {unit: day}
    "week | weeks": {unit: week}
    "(business | working) (day | days)": {unit: working_day}
    "fortnight": {unit: fortnight}
    "month | months": {unit: month}
    "year | years": {unit: year}
  _length:
    "{_count:count} [more] {_days_unit:*}":
    "{_unit:_} or {_under_100:count} {_days_unit:*}": {roughly: true}
    "a {_days_unit:*} or two": {count: 2, roughly: true}
    "(a | one) week and a half": {count: 10, unit: day}
  _short_length:
    "{_count:count} [more] (hour | hours)": {unit: hour}
    "{_count:count} [more] (minute | minutes)": {unit: minute}
    "half an hour | a half hour": {count: 30, unit: minute}
    "(an | one) hour and a half": {count: 90, unit: minute}

  # A holiday is a date, the nth weekday of a month, or a name that the holidays
  # package has for a country. `shift` is a number of days from there.
  _holiday:
    "christmas [day]": {month: 12, day: 25}
    "christmas eve": {month: 12, day: 24}
    "boxing day | kwanzaa": {month: 12, day: 26}
    "new year's eve | new year eve": {month: 12, day: 31}
    "(new year's | new year) [day]": {month: 1, day: 1}
    "groundhog day": {month: 2, day: 2}
    "[saint] (valentine's [day] | valentine day)": {month: 2, day: 14}
    "saint (patrick's | patrick | paddy's | patty's) day": {month: 3, day: 17}
    "april (fool's | fool) [day]": {month: 4, day: 1}
    "tax day": {month: 4, day: 15}
    "earth day": {month: 4, day: 22}
    "may day": {month: 5, day: 1}
    "cinco de mayo": {month: 5, day: 5}
    "flag day": {month: 6, day: 14}
    "juneteenth": {month: 6, day: 19}
    "independence day": {month: 7, day: 4}
    "halloween | all hallows eve": {month: 10, day: 31}
    "all saints day": {month: 11, day: 1}
    "veterans day": {month: 11, day: 11}
    "mother's day": {month: 5, weekday: 6, nth: 2}
    "father's day": {month: 6, weekday: 6, nth: 3}
    "election day": {month: 11, weekday: 0, nth: 1, shift: 1}
    "super bowl sunday": {month: 2, weekday: 6, nth: 2}
    "(martin luther king [junior] | m l k) day": {holiday: Martin Luther King}
    "president's day | washington's birthday": {holiday: Washington's Birthday}
    "memorial day": {holiday: Memorial Day}
    "labor day": {holiday: Labor Day}
    "(columbus | indigenous people's) day": {month: 10, weekday: 0, nth: 2}
    "thanksgiving [day] | turkey day": {holiday: Thanksgiving}
    "thanksgiving eve": {holiday: Thanksgiving, shift: -1}
    "black friday": {holiday: Thanksgiving, shift: 1}
    "cyber monday": {holiday: Thanksgiving, shift: 4}
    "easter [sunday | day]": {holiday: Easter Sunday, country: NL}
    "easter monday": {holiday: Easter Sunday, country: NL, shift: 1}
    "good friday": {holiday: Easter Sunday, country: NL, shift: -2}
    "palm sunday": {holiday: Easter Sunday, country: NL, shift: -7}
    "ash wednesday": {holiday: Easter Sunday, country: NL, shift: -46}
    "mardi gras | fat tuesday": {holiday: Easter Sunday, country: NL, shift: -47}
    "hanukkah": {holiday: Hanukkah, country: IL}
    "passover": {holiday: Pesach, country: IL}
    "rosh hashanah": {holiday: Rosh Hashanah, country: IL}
    "yom kippur": {holiday: Yom Kippur, country: IL}
    "(chinese | lunar) new year": {holiday: Chinese New Year, country: SG}
    "diwali": {holiday: Deepavali, country: SG}

  # ------------------------------------------------------------------- One day

  _day_number:
    "{_ordinal:day}":
    "{_unit:_} | {_teen:_} | (twenty | thirty) [{_unit:_}] | oh {_unit:_}": {day: $number}
    "{_typed_day:*}":

  _month_and_day:
    "{_month:*} [the] {_day_number:*}":
    "({_ordinal:day} [day] [of | in] | {_typed_day:*} [of]) {_month:*}":
    "{_day_number:*} [of] {_plain_month:*}":
    "{_typed_month_first:*} | {_typed_day_first:*}":

  _calendar_date:
    "{_month_and_day:*} [{_which_year:*}]":
    "{_typed_year_first:*} | {_typed_year:*} {_month:*} {_typed_day:*}":
    "({_ordinal:day} [day] [of] | {_typed_day:*} of) [the] {_which:*} month": {months: true}
    "{_ordinal:day} [day] of the month":
    "{_which:*} month [on] [the] {_ordinal:day}": {months: true}

  _nth:
    "{_early_ordinal:_}": {nth: $number}
    "last | final": {nth: -1}

  # A day that other days can be counted from.
  _named_day:
    "today | today's [date] | this day | current (date | day)": {kind: today}
    "tomorrow | tomorrow's": {kind: today, shift: 1}
    "yesterday | yesterday's": {kind: today, shift: -1}
    "{_weekday:*} | {_which:*} {_any_weekday:*}": {kind: weekday}
    "[{_which:*}] {_calendar_date:*}": {kind: date}
    "[{_which:*}] {_holiday:*} [{_which_year:*}]": {kind: holiday}

  _day:
    "[day of [the]] {_named_day:*}":
    "[{_which:_}] {_any_weekday:*} [the] {_calendar_date:*}": {kind: date}
    "[{_which:_}] {_any_weekday:*} ([the] {_ordinal:day} | {_typed_day_past_twelve:*})": {kind: date}
    "{_month_and_day:*} {_weekday:*}": {kind: date}
    "(today | tomorrow) [the] {_month_and_day:*}": {kind: date}
    "tomorrow {_weekday:*}": {kind: offset, count: 1, unit: day, sign: 1}
    "{_any_weekday:*} [of | in | during] [the] {_week:within}": {kind: weekday}
    "{_week:within} [on] {_weekday:*}": {kind: weekday}
    "first of the year": {kind: date, month: 1, day: 1}
    "last day of the year": {kind: date, month: 12, day: 31}
    "{_weekday:*} after next": {kind: weekday, which: next, shift: 7}
    "{_weekday:*} (after | following) [the] {_day_or_ordinal:from}": {kind: weekday, sign: 1}
    "{_weekday:*} before [the] {_day_or_ordinal:from}": {kind: weekday, sign: -1}
    "{_count:count} {_weekday:*} from (now | today)": {kind: weekday, sign: 1}
    "{_nth:*} {_weekday:*} (of | in) {_a_month:within}": {kind: weekday}
    "{_weekday:*} before that | the {_weekday:*} before": {kind: weekday, sign: -1, relative: true}
    "{_weekday:*} after that": {kind: weekday, which: following}
    "(last | final) day (of | in) {_a_month:within}": {kind: part, part: last_day}
    "{_offset:*} [on {_weekday:*}]": {kind: offset}
    "{_weekday:*} in {_length:*}": {kind: offset, sign: 1}

  _day_or_ordinal:
    "{_named_day:*}":
    "{_ordinal:day}": {kind: date}

  # Without `from` it counts from today, or if `relative` from the last day spoken of.
  _offset:
    "in {_length:*} [time | from now | from today] | {_length:*} (from now | hence | out | ahead)": {sign: 1}
    "{_length:*} (ago [today] | back)": {sign: -1}
    "{_length:*} (from | after) [the] {_day_or_ordinal:from}": {sign: 1}
    "{_length:*} (before | prior to) [the] {_day_or_ordinal:from}": {sign: -1}
    "(a week [on] | the week from) {_named_day:from}": {count: 1, unit: week, sign: 1}
    "{_sounds_like_a_count:count} {_days_or_weeks:*} from (now | today)": {sign: 1}
    "week from today": {count: 1, unit: week, sign: 1}
    "week from tomorrow": {count: 8, unit: day, sign: 1}
    "day (after | following) [the] {_day_or_ordinal:from}": {count: 1, unit: day, sign: 1}
    "(day before | eve of) [the] {_day_or_ordinal:from}": {count: 1, unit: day, sign: -1}
    "{_length:*} (later | after that | afterwards) | after {_length:*}": {sign: 1, relative: true}
    "{_length:*} (earlier | sooner | before [that])": {sign: -1, relative: true}
    "(push | move) (it | that) (back | out | [back] by) {_length:*}": {sign: 1, relative: true}
    "(move | bring) (it | that) up [by] {_length:*}": {sign: -1, relative: true}
    "(next | following) day | day after [that]": {count: 1, unit: day, sign: 1, relative: true}
    "previous day | day before [that]": {count: 1, unit: day, sign: -1, relative: true}
    "(same | that) day": {count: 0, unit: day, sign: 1, relative: true}
    "this (time | day) next week": {count: 1, unit: week, sign: 1}

  _needs_a_cue:
    "[the] {_ordinal:day}": {kind: date}
    "sun": {kind: weekday, weekday: 6}

  # -------------------------------------------------- Weeks, months and seasons

  _week:
    "{_which:*} (week | week's)": {kind: week}
    "week after next": {kind: week, which: next, shift: 1}
    "week (of | starting | beginning) [the] {_day_or_ordinal:from}": {kind: week}
    "week after [the] {_day_or_ordinal:from}": {kind: week, shift: 1}
    "week before [the] {_day_or_ordinal:from}": {kind: week, shift: -1}
    "{_dated_holiday:from} week": {kind: week}

  _dated_holiday:
    "{_holiday:*}": {kind: holiday}
    "fourth of july | july fourth": {kind: holiday, month: 7, day: 4}

  _weekend:
    "[{_which:*}] (weekend | weekend's)": {kind: weekend}
    "weekend after next": {kind: weekend, which: next, shift: 1}
    "weekend of [the] {_day_or_ordinal:from}": {kind: weekend}
    "weekend after [the] {_day_or_ordinal:from}": {kind: weekend, sign: 1}
    "weekend before [the] {_day_or_ordinal:from}": {kind: weekend, sign: -1}
    "{_dated_holiday:from} weekend": {kind: weekend}
    "{_count:count} weekends from now": {kind: weekend, sign: 1}

  _a_month:
    "[{_which:*}] {_month:*} [{_year:*}]": {kind: month}
    "the month | [the] {_which:*} month": {kind: month}

  _period:
    "{_week:*} | {_weekend:*}":
    "{_which:*} (month | month's | {_month:*})": {kind: month}
    "month after next": {kind: month, which: next, shift: 1}
    "month of {_month:*} | {_month:*} {_which_year:*}": {kind: month}
    "{_which:*} {_season:*} | {_season:*} {_which_year:*}": {kind: season}
    "{_which:*} year": {kind: year}

  # Alone, these words are too often something else: "fall", "may", "week".
  _needs_in:
    "{_month:*}": {kind: month}
    "{_typed_year:*} | [the] year {_year:*}": {kind: year}
    "{_season:*}": {kind: season}
    "the {_year_or_less:*}":
  _year_or_less:
    "week": {kind: week}
    "month": {kind: month}
    "{_season:*}": {kind: season}
    "year": {kind: year}

  _part:
    "early [in] | (beginning | start | first part) of": {part: early}
    "mid | middle of": {part: middle}
    "late [in] | (end | last part) of": {part: late}
    "later [on] [in]": {part: later}
    "earlier [in]": {part: earlier}
    "(rest | remainder) of": {part: rest}
    "first half of": {part: first_half}
    "second half of": {part: second_half}

  _stretch:
    "[all | all of | whole of | sometime | anytime] {_period:*}":
    "{_part:*} ([the] {_period:within} | {_needs_in:within})": {kind: part}
    "at the (end | close) of ([the] {_period:within} | {_needs_in:within})": {kind: part, part: late}
    "midweek | mid week": {kind: part, part: middle, within: {kind: week}}
    "{_nth:*} week (of | in) {_a_month:within}": {kind: week}
    "{_nth:*} weekend (of | in) {_a_month:within}": {kind: weekend}
    "[the] week ahead | (all | whole | entire) week | weekly | week's": {kind: run, count: 1, unit: week}
    "(next | coming | upcoming | following) {_length:*}": {kind: run}
    "(next | following) {_length:*} after that": {kind: run, relative: true}
    "(next | coming) {_count:count} nights": {kind: run, unit: day, daypart: night}
    "(coming | upcoming) days | days ahead": {kind: run, count: 5, unit: day}
    "(last | past | previous) {_length:*}": {kind: run, sign: -1}
    "(two | three | four | five | six | seven | eight | nine | {_teen:_} | {_tens:_}) day": {kind: run, count: $number, unit: day}
    "next day or two": {kind: run, count: 3, unit: day}
    "holidays | holiday season": {kind: range, first: {kind: date, month: 12, day: 24}, last: {kind: date, month: 1, day: 1}}

  _several_days:
    "[for] [the] {_length:*} (starting | beginning) [on | from] [the] {_day_or_ordinal:from}": {kind: run}
    "(for | staying [for]) {_length:*}": {kind: length}
    "(for | staying [for]) {_count:count} (night | nights)": {kind: length, unit: day}
    "within {_length:*}": {kind: run}
    "[on | from | for] [the] {_range_end:first} (to | through | until | till) [the] {_range_end:last}": {kind: range}
    "between [the] {_range_end:first} and [the] {_range_end:last}": {kind: range}
    "[on | from | between] {_month:*} [the] {_day_number:first} (to | through | until | till) [the] {_day_number:last}": {kind: range, of: date}
    "between {_month:*} [the] {_day_number:first} and [the] {_day_number:last}": {kind: range, of: date}
    "[on | from] [the] {_day_number:first} (to | through | until | till) [the] {_day_number:last} [of] {_month:*}": {kind: range, of: date}
    "between [the] {_day_number:first} and [the] {_day_number:last} [of] {_month:*}": {kind: range, of: date}
    "(through | until | till | up to) [the] {_range_end:last}": {kind: range}
    "before [the] {_day_or_ordinal:last}": {kind: range, short_of_last: true}
    "after [the] {_day_or_ordinal:from}": {kind: after}
    "since [the] {_day_or_ordinal:first}": {kind: range, backwards: true}
    "[on | for] {_month:*} [the] {_day_number:each} [{_day_ordinal:each}{1-2}] (and | or) [the] {_day_number:each}": {kind: list, of: date}
    "[on | for] [the] {_day_ordinal:each}{1-3} (and | or) [the] {_day_ordinal:each} [of] {_month:*}": {kind: list, of: date}
    "[on | for] {_which:*} {_weekday:each} (and | or) {_weekday:each}": {kind: list, of: weekday}
    "[on | for] {_weekday:each} (and | or) {_weekday:each} [of] {_week:within}": {kind: list, of: weekday}
    "[on | from] {_weekday:first} (to | through) {_weekday:last} [of] {_week:within}": {kind: range, of: weekday}

  # Before these plurals and "from now", a recognizer's "for" can only be a number.
  _sounds_like_a_count: {"for": 4, "to | too": 2}
  _days_or_weeks: {"days": {unit: day}, "weeks": {unit: week}}
  _hours_or_minutes: {"hours": {unit: hour}, "minutes": {unit: minute}}
  _day_ordinal: "{_ordinal:day}"
  _range_end:
    "{_day_or_ordinal:*}":
    "{_any_weekday:*} [the] ({_ordinal:day} | {_month_and_day:*})": {kind: date}
    "now | tonight": {kind: today}
    "[{_which:*}] weekend": {kind: weekend}

  # ------------------------------------------------- Days that carry their hours

  _moment:
    "[right | just] now | currently | current | presently | at present": {kind: now}
    "(at the | at this | right this | this) (moment | minute)": {kind: now}
    "{_sounds_like_a_count:count} {_hours_or_minutes:*} from now": {kind: moment, sign: 1}
    "in {_short_length:*} [time | from now] | {_short_length:*} from now": {kind: moment, sign: 1}
    "in (about | around) {_short_length:*}": {kind: moment, sign: 1}
    "[at] this time tomorrow | tomorrow at this time": {kind: moment, count: 24, unit: hour}
    "{_short_length:*} ago": {kind: moment, sign: -1}
    "[in | for | over | during | within] the (next | coming) {_short_length:*} | within {_short_length:*}": {kind: hours}
    "[in | for | over | during | within] the next hour | within the hour": {kind: hours, count: 1, unit: hour}
    "[in | for | over | during] the (last | past) hour": {kind: hours, count: 1, unit: hour, sign: -1}
    "[in | for | over | during] the (last | past) {_short_length:*}": {kind: hours, sign: -1}

  _todays_part:
    "tonight | tonight's | later tonight": {kind: today, daypart: night}
    "late tonight": {kind: today, daypart: late_night}
    "[later | earlier] this {_daypart:*}": {kind: today}
    "early this morning": {kind: today, daypart: early_morning}
    "late this afternoon": {kind: today, daypart: late_afternoon}
    "early this evening": {kind: today, daypart: early_evening}
    "overnight tonight | tonight overnight": {kind: today, daypart: overnight}
    "last night": {kind: today, shift: -1, daypart: night}
    "[the] night before last": {kind: today, shift: -2, daypart: night}
    "later [on] today | [the] (rest | remainder) of (today | the day)": {kind: today, part: later}
    "earlier today | so far today": {kind: today, part: earlier}
    "the {_daypart:*} after that | the {_night:*} after": {kind: offset, count: 1, unit: day, sign: 1, relative: true}
    "the {_daypart:*} before that | the {_night:*} before": {kind: offset, count: 1, unit: day, sign: -1, relative: true}
    "(by | until | till | before) morning": {kind: today, daypart: night}
    "(that | [the] same) {_daypart:*}": {kind: offset, count: 0, unit: day, sign: 1, relative: true}
    "[the] (next | following) {_daypart:*}": {kind: offset, count: 1, unit: day, sign: 1, relative: true}
    "[the] night before [the] {_day_or_ordinal:from}": {kind: offset, count: 1, unit: day, sign: -1, daypart: night}
    "sun {_daypart:*}": {kind: weekday, weekday: 6}
    "[by | at] [the] end of (the day | today)": {kind: today, daypart: late_day}
    "early {_named_day:*} [morning]": {daypart: early_morning}
    "late {_named_day:*} night": {daypart: late_night}
    "late {_named_day:*} afternoon": {daypart: late_afternoon}
    "late {_named_day:*} [evening]": {daypart: night}
    "first thing [on] {_named_day:*} [morning]": {daypart: early_morning}

  _night:
    "night": {daypart: night}
  _part_of_that_day: "[in the | at | during the] {_daypart:*}"

  # --------------------------------------------------------------- Times of day

  _daypart:
    "morning | mornings": {daypart: morning}
    "early [in the] morning": {daypart: early_morning}
    "mid morning": {daypart: mid_morning}
    "late [in the] morning | later in the morning": {daypart: late_morning}
    "midday | mid day | middle of the day | lunchtime | lunch time": {daypart: midday}
    "afternoon | afternoons": {daypart: afternoon}
    "early [in the] afternoon": {daypart: early_afternoon}
    "mid afternoon": {daypart: mid_afternoon}
    "late [in the] afternoon | later in the afternoon": {daypart: late_afternoon}
    "evening | evenings": {daypart: evening}
    "early [in the] evening | dinnertime | dinner time": {daypart: early_evening}
    "late [in the] evening | later in the evening | late [at] night": {daypart: late_night}
    "night | nighttime | night time": {daypart: night}
    "overnight | over night | middle of the night": {daypart: overnight}
    "daytime | day time": {daypart: daytime}

  _time_of_its_own:
    "first thing in the morning | bright and early | early in the day": {daypart: early_morning}
    "(late | later) in the day": {daypart: late_day}
    "during the day": {daypart: daytime}
    "(at | around) lunch": {daypart: midday}
    "after work": {daypart: evening}
    "in the a m": {daypart: morning}
    "in the p m": {daypart: after_noon}

  _meal:
    "breakfast": {hour: 8, half: am}
    "lunch | lunchtime": {hour: 12, half: pm}
    "dinner | dinnertime | supper": {hour: 6, half: pm}

  _hour:
    "{_unit:_} | ten | eleven | twelve": {hour: $number}
  _late_hour:
    "thirteen | fourteen | fifteen | sixteen | seventeen | eighteen | nineteen": {hour: $number}
    "twenty [one | two | three]": {hour: $number}
  _minute:
    "(oh | zero) {_unit:_} | {_teen:_} | (twenty | thirty | forty | fifty) [{_unit:_}]": {minute: $number}
  _hour_and_minute:
    "{_hour:*} [{_minute:*}]":
    "{_typed_clock:*} | {_typed_run_together:*} | {_typed_dotted_clock:*}":

  _half:
    "a m": {half: am}
    "p m": {half: pm}
  _half_in_words:
    "in the morning": {half: am}
    "in the (afternoon | evening)": {half: pm}
    "at night": {half: night}

  _minutes_off:
    "half past": {minute: 30}
    "[a] quarter (past | after)": {minute: 15}
    "[a] quarter (to | till | of | before)": {minute: -15}
    "{_under_100:minute} [minutes] past | {_under_100:minute} minutes after":
    "{_under_100:minutes_to} minutes (to | till | before)":
  _round_minutes:
    "five | ten | twenty | twenty five": $number
  _noon_or_midnight:
    "[twelve] noon | high noon": {hour: 12, half: pm}
    "[twelve] midnight": {hour: 12, half: night}

  # A time of day that could be nothing else. "Is there one in the morning" names none.
  _clear_clock:
    "{_hour_and_minute:*} [o'clock] {_half:*} [{_half_in_words:_}]":
    "({_hour:*} o'clock | {_typed_clock:*}) [{_half_in_words:*}]":
    "({_hour:*} {_minute:*} | {_typed_hour:*} | {_hour_past_one:*}) {_half_in_words:*}":
    "{_noon_or_midnight:*}":
    "{_minutes_off:*} ({_hour:*} [{_half:*} | {_half_in_words:*}] | {_noon_or_midnight:*})":
    "{_typed_24_hours:*} [hours] | ({_typed_run_together:*} | {_typed_leading_zero:*}) hours": {half: none}
    "({_typed_24_hours:*} | {_typed_leading_zero:*} | oh {_hour:*}) {_half:*}":
    "{_late_hour:*} (hundred [hours] | {_minute:*} hours | o'clock)":
    "(oh | zero) {_hour:*} hundred [hours] | [oh | zero] {_hour:*} (hundred | {_minute:*}) hours": {half: none}
  _hour_past_one:
    "two | three | four | five | six | seven | eight | nine | ten | eleven | twelve": {hour: $number}

  # What is a time of day after "at", "before" and the like.
  _clock:
    "{_clear_clock:*}":
    "{_hour_and_minute:*} [{_half_in_words:*}]":
    "{_late_hour:*} [{_minute:*}]":
    "(oh | zero) {_hour:*} {_minute:*} | {_hour:*} hundred | {_typed_leading_zero:*}": {half: none}
    "{_round_minutes:minutes_to} (to | till | of) {_hour:*}":
    "{_round_minutes:minute} after {_hour:*}":

# How these rules are usually said. Where a template of speech.yml names one, the speech
# language model learns from these wordings, each line as often as the next. The rules'
# other wordings are heard by their pairs of words.
usual:
  date:
    - "today"
    - "tomorrow"
    - "tomorrow | tonight"
    - "today | tomorrow | tonight | right now | now"
    - "this (morning | afternoon | evening) | tomorrow (morning | afternoon | evening | night)"
    - "(this | next | over the | for the) weekend | (this | next) week"
    - "on {_said_weekday}"
    - "[this | next | for] {_said_weekday}"
    - "[on] {_said_weekday} (morning | afternoon | evening | night | the {_said_day} | next week)"
    - "[on] {_month} {_said_day}"
    - "on the {_said_day} [of {_month}]"
    - "[on | for] {_said_holiday}"
    - "the day after tomorrow | a week from (today | tomorrow | {_said_weekday}) | later today | yesterday"
    - "in {_said_count} (days | weeks | hours) | for the next ({_said_count} | few) days"
  time:
    - "in the (morning | afternoon | evening)"
    - "(at | around | after | before | by) {_said_clock} (a m | p m | p m)"
    - "(at | around | after | before | by) ({_said_clock} | noon | {_hour} o'clock)"
    - "(at | after | before) {_said_clock} (in the morning | in the evening) | between {_hour} and {_hour} [p m]"
  number:
    - "{_unit}"
    - "{_under_100}"
  digits:
    - "{_unit} [{_said_figure}{1-3}]"
    - "[{_unit}] ({_teen} | {_tens} [{_unit}])"
    - "{_under_100} ({_teen} | {_tens} [{_unit}] | oh {_unit} | hundred)"
  _said_weekday: "monday | tuesday | wednesday | thursday | friday | saturday | sunday"
  _said_day: ["{_early_ordinal}", "{_late_ordinal}", "twenty {_early_ordinal}"]
  _said_count: "two | three | four | five | seven | ten"
  _said_clock: "{_hour} [thirty | (fifteen | forty five)] | {_hour}"
  _said_figure: ["oh | zero", "{_unit}", "{_unit}", "{_unit}"]
  _said_holiday:
    - "christmas [day | eve] | new year's (eve | day)"
    - "thanksgiving | the fourth of july | halloween | easter | (labor | memorial) day [weekend]"

# What is typed in figures. Each named group becomes a number in the value. A plain
# number is also read as its words, so "3" matches "three" and "21st" "twenty first".
shapes:
  _numeral: '[0-9]{1,20}'
  _typed_day: '(?P<day>0?[1-9]|[12][0-9]|3[01])'
  _typed_day_past_twelve: '(?P<day>1[3-9]|2[0-9]|3[01])'  # "Friday 5" may be a time
  _typed_ordinal: '(?P<day>0?[1-9]|[12][0-9]|3[01])(st|nd|rd|th)'
  _typed_year: '(?P<year>(19|20)[0-9]{2})'
  _typed_month_first: '(?P<month>0?[1-9]|1[0-2])([/-]|[.](?=.*[.]))(?P<day>[0-3]?[0-9])([/.-](?P<year>(19|20)?[0-9]{2}))?'
  _typed_day_first: '(?!24/7$)(?P<day>1[3-9]|2[0-9]|3[01])(/|[.-](?=.*[.-]))(?P<month>0?[1-9]|1[0-2])([/.-](?P<year>(19|20)?[0-9]{2}))?'
  _typed_year_first: '(?P<year>(19|20)[0-9]{2})[/.-](?P<month>[01]?[0-9])[/.-](?P<day>[0-3]?[0-9])'
  _typed_hour: '(?P<hour>[1-9]|1[0-2])'
  _typed_clock: '(?P<hour>[1-9]|1[0-2]):(?P<minute>[0-5][0-9])(:[0-5][0-9])?'
  _typed_dotted_clock: '(?P<hour>[1-9]|1[0-9]|2[0-3])[.](?P<minute>[0-5][0-9])'
  _typed_24_hours: '(?P<hour>0[0-9]?|1[3-9]|2[0-4]):(?P<minute>[0-5][0-9])(:[0-5][0-9])?'
  _typed_run_together: '(?P<hour>[1-9]|1[0-9]|2[0-3])(?P<minute>[0-5][0-9])'
  _typed_leading_zero: '(?P<hour>0[0-9])[.:]?(?P<minute>[0-5][0-9])'

# Typed, and never said. Each may also be read as the words that it stands for.
abbreviations:
  {am: a m, pm: p m, hr: hour, hrs: hours, min: minutes, mins: minutes, wk: week, wks: weeks,
   wknd: weekend, tmrw: tomorrow, tmr: tomorrow, tmw: tomorrow, tomoro: tomorrow,
   tomorow: tomorrow, tommorow: tomorrow, tommorrow: tomorrow, tonite: tonight, nite: night,
   thru: through, til: till, nxt: next, rn: right now, atm: at the moment,
   mon: monday, tue: tuesday, tues: tuesday, wed: wednesday, weds: wednesday,
   thu: thursday, thur: thursday, thurs: thursday, fri: friday, sat: saturday,
   jan: january, feb: february, mar: march, apr: april, jun: june, jul: july, aug: august,
   sep: september, sept: september, oct: october, nov: november, dec: december,
   xmas: christmas, nye: new years eve, mlk: m l k, st: saint, jr: junior,
   chanukah: hanukkah, labour: labor, midmorning: mid morning, midafternoon: mid afternoon}
