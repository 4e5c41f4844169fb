# A telephone directory with no code. The people in people.csv are made up.
# What callers can say. After a change, run `whistlestop domain check` in this folder.
version: 1

classes:
  person:
    sources: [people.csv] # read again whenever it changes
    style: person # how its names are read aloud and shortened
    keep: [Extension] # responses may use these columns, and no others are stored
    regions: department # callers may say this column's values beside a name
    frequent: 25

word_classes:
  title: [mister, mr, missus, mrs, ms, miss, doctor]
  letter: [a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v, w, x, y, z]

# Sentences by topic: {class}, (one | another), [optional], and {class}{2-5} for repeats.
templates:
  questions:
    - "(i'd like | i want | i need) to (speak | talk) (to | with) [{title}] {person} [[in | from] {department}] [please]"
    - "(can | could | may) i (speak | talk) (to | with) [{title}] {person} [[in | from] {department}] [please]"
    - "[can you | could you] (connect | transfer) me to [{title}] {person} [[in | from] {department}] [please]"
    - "[can you | could you] (put me through to | get me | call) [{title}] {person} [[in | from] {department}] [please]"
    - "(i need | i'm calling for | i'm looking for) [{title}] {person} [[in | from] {department}] [please]"
    - "is [{title}] {person} [[in | from] {department}] (there | in | available)"
    - "[hi | hello] (this is | my name is) {person} [calling [for {person}]]"
  names:
    - "[{title}] {person} [please]"
    - "[{title}] {person} [in] {department} [please]"
    - "[it's | in | the one in] {department}"
  confirm:
    - "(yes | yeah | right | that's right | no | nope | that's wrong)"
    - "no [i said] {person}"
    - "(the first | the second | the third | the last) [one]"
    - "neither"
  spelling:
    - "[it starts with] {letter}"
    - "{letter}{2-12}"

dialogue:
  accept: 0.85 # a name at least this probable is acted on without asking
  operator: "0" # where "a person, please", key 0 and repeated failure go
