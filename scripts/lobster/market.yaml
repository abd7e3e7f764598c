# One future on LOBSTER's price unit, with filters too wide to refuse anything that a share's order flow holds.

timetables:
  day: {open: 8:00, close: 20:00}

underlyings:
  SHARE: {price: 100}

products:
  FLOB:
    name: Replayed order flow
    family: index_future
    underlying: SHARE
    timetable: day
    multiplier: 1
    tick: 0.0001
    expiries: {months: 1}
    price_filter: 1000000
    volume_default: 10000000
    volume_maximum: 10000000
    notional_maximum: 100000000000

members:
  FLOW: {clearer: FLOW}
