# Rasa's domain: what the agent understands, remembers and says.
version: "3.1"

intents: [ask_person, inform, affirm, deny, greet, goodbye]

entities:
  - person
  - department

slots:
  person:
    type: text
    influence_conversation: false
    mappings:
      - {type: from_entity, entity: person}
  # Where the agent keeps the names that it has heard, offered and been refused.
  grounding:
    type: any
    mappings:
      - {type: custom}

# The form stays open until the name is settled: accepted, confirmed or repaired.
forms:
  person_form:
    required_slots: [person]
    ignored_intents: [goodbye]

actions: [validate_person_form, action_ask_person, action_follow_up]

# {person_COLUMN} stands for a kept column, in lower case with underscores.
responses:
  utter_greet:
    - text: Hello. Who would you like to speak to?
  utter_ask_person:
    - text: Who would you like to speak to?
  utter_answer:
    - text: Connecting you to {person}. That is extension {person_extension}.
      metadata: {transfer: "{person_extension}"}
  utter_anything_else:
    - text: Who would you like to speak to?
  utter_default:
    - text: Sorry, I did not understand. Who would you like to speak to?
      metadata: {act: reject}
  utter_goodbye:
    - text: Goodbye.
      metadata: {ends_call: true}
