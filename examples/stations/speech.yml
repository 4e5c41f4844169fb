# A railway enquiry line. The Rasa pipeline is the built-in one, so there is no config.yml.
version: 1

classes:
  # The list has no populations, so its first rows, the busy stations, are the frequent ones.
  station: {sources: [stations.csv], frequent: 25, regions: county}

word_classes:
  county:
    - Bedfordshire
    - Berkshire
    - Bristol
    - Buckinghamshire
    - Cambridgeshire
    - Cheshire
    - Cornwall
    - County Durham
    - Cumbria
    - Derbyshire
    - Devon
    - Dorset
    - Essex
    - Gloucestershire
    - Greater Manchester
    - Hampshire
    - Herefordshire
    - Hertfordshire
    - Kent
    - Lancashire
    - Leicestershire
    - Lincolnshire
    - London: [london, greater london]
    - Merseyside
    - Norfolk
    - Northamptonshire
    - Northumberland
    - Nottinghamshire
    - Oxfordshire
    - Scotland
    - Shropshire
    - Somerset
    - Staffordshire
    - Suffolk
    - Surrey
    - Sussex: [sussex, east sussex, west sussex]
    - Tyne and Wear
    - Wales: [wales, north wales, south wales]
    - Warwickshire
    - West Midlands: [west midlands, the west midlands]
    - Wiltshire
    - Worcestershire
    - Yorkshire: [yorkshire, north yorkshire, south yorkshire, west yorkshire, east yorkshire]
  day: [today, tonight, tomorrow, this morning, this afternoon, this evening, tomorrow morning, on monday,
        on tuesday, on wednesday, on thursday, on friday, on saturday, on sunday]
  letter: [a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v, w, x, y, z]

templates:
  journeys:
    - "[i'd like | i need | can i have] a (ticket | single | return) [from {station}] to {station} [{day}] [please]"
    - "(when is | when's | what time is) the (next | first | last) train (to | from) {station} [in {county}]"
    - "(when is | when's) the next train from {station} to {station}"
    - "(trains | a train) from {station} to {station} [{day}]"
    - "(how do i get | i want to go | i'm travelling) to {station} [in {county} | from {station}]"
  names:
    - "{station}"
    - "[it's | from | to] {station} [station | in {county}] [please]"
    - "[it's in | the one in] {county}"
  confirm:
    - "(yes | yes please | yeah | that's right | no | no it isn't | that's wrong)"
    - "no [i said] {station}"
  spelling:
    - "[it starts with | it begins with] {letter}"
    - "{letter}{2-12}"

topics:
  journeys: [plan_journey]
  confirm: [affirm, deny]

pronunciations:
  z: [ZED, ZEE]
  bedfordshire: [BED-fud-shuh, BED-fud-sheer]
  berkshire: [BARK-shuh, BARK-sheer]
  buckinghamshire: [BUK-ing-um-shuh, BUK-ing-um-sheer]
  cambridgeshire: [KAYM-brij-shuh, KAYM-brij-sheer]
  cumbria: KUM-bree-uh
  derbyshire: [DAR-bee-shuh, DAR-bee-sheer]
  gloucestershire: [GLOS-ter-shuh, GLOS-ter-sheer]
  herefordshire: [HEH-rih-fud-shuh, HEH-rih-fud-sheer]
  hertfordshire: [HART-fud-shuh, HART-fud-sheer]
  leicestershire: [LES-ter-shuh, LES-ter-sheer]
  merseyside: MER-zee-syd
  northamptonshire: [nor-THAMP-tun-shuh, nor-THAMP-tun-sheer]
  northumberland: nor-THUM-ber-lund
  nottinghamshire: [NOT-ing-um-shuh, NOT-ing-um-sheer]
  oxfordshire: [OKS-fud-shuh, OKS-fud-sheer]
  warwickshire: [WOR-ik-shuh, WOR-ik-sheer]
