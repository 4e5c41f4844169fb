version: "3.1"

intents: [plan_journey, inform, affirm, deny, greet, goodbye]

entities:
  - station:
      roles: [origin, destination]
  - county
  - day

slots:
  origin:
    type: text
    influence_conversation: false
    mappings:
      - {type: from_entity, entity: station, role: origin}
  destination:
    type: text
    influence_conversation: false
    mappings:
      - {type: from_entity, entity: station, role: destination}
  grounding:
    type: any
    mappings:
      - {type: custom}

forms:
  journey_form:
    required_slots: [destination, origin]
    ignored_intents: [goodbye] # these interrupt the form

actions: [validate_journey_form, action_ask_destination, action_ask_origin, action_follow_up]

responses:
  utter_greet:
    - text: Railway enquiries. Where are you travelling to?
  utter_ask_destination:
    - text: Which station are you travelling to?
  utter_ask_origin:
    - text: Which station are you leaving from?
  # This example has no timetable, so it reads the journey back. A custom action would look it up here.
  utter_journey:
    - text: That is a journey from {origin} to {destination}.
  utter_anything_else:
    - text: Is there another journey that I can help with?
  utter_default:
    - text: Sorry, I did not understand. You can say "a ticket from Leeds to York".
      metadata: {act: reject}
  utter_goodbye:
    - text: Goodbye.
      metadata: {ends_call: true}
