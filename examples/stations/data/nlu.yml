version: "3.1"

nlu:
  - intent: plan_journey
    examples: |
      - a ticket to [Leeds]{"entity": "station", "role": "destination"} please
      - a single from [York]{"entity": "station", "role": "origin"} to [Whitby]{"entity": "station", "role": "destination"}
      - I'd like a return from [Reading]{"entity": "station", "role": "origin"} to [Bath Spa]{"entity": "station", "role": "destination"} [tomorrow](day)
      - can I have a ticket from [Ely]{"entity": "station", "role": "origin"} to [Diss]{"entity": "station", "role": "destination"}
      - when is the next train to [Penzance]{"entity": "station", "role": "destination"}
      - when's the next train from [Crewe]{"entity": "station", "role": "origin"} to [Hebden Bridge]{"entity": "station", "role": "destination"}
      - what time is the last train from [Brighton]{"entity": "station", "role": "origin"}
      - when is the first train to [Rye]{"entity": "station", "role": "destination"} in [Sussex](county)
      - trains from [Oban]{"entity": "station", "role": "origin"} to [Glasgow Queen Street]{"entity": "station", "role": "destination"} [tonight](day)
      - how do I get to [Ludlow]{"entity": "station", "role": "destination"} from [Oxford]{"entity": "station", "role": "origin"}
      - I want to go to [Totnes]{"entity": "station", "role": "destination"} in [Devon](county)
      - I'm travelling to [Harlech]{"entity": "station", "role": "destination"} [on Friday](day)
      - I need a ticket
      - I want to catch a train

  - intent: inform
    examples: |
      - [Buxton](station)
      - [Skipton](station)
      - [Market Rasen](station)
      - [Frome](station) please
      - [Truro](station) station
      - it's [Thurso](station)
      - [Deal](station) in [Kent](county)
      - from [Cambridge]{"entity": "station", "role": "origin"}
      - to [Tenby]{"entity": "station", "role": "destination"}
      - [Cumbria](county)
      - the one in [Dorset](county)
      - it begins with w
      - l o o e

  - intent: affirm
    examples: |
      - yes
      - yes please
      - yeah
      - that's right
      - that's the one
      - correct

  - intent: deny
    examples: |
      - no
      - no it isn't
      - that's wrong
      - not that one
      - no [Wick](station)
      - no I said [Stroud](station)

  - intent: greet
    examples: |
      - hello
      - hello there
      - good morning
      - good evening

  - intent: goodbye
    examples: |
      - goodbye
      - bye
      - cheers
      - that's all thanks
