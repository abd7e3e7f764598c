# One future, so that the venue starts quickly. Its first expiry is nearly a year away.
calendar: {closed: []}
timetables:
  day: {auction: 8:30, open: 9:00, close: 17:35}
underlyings:
  IBX: {price: 10000}
products:
  FIBX:
    name: Index future
    family: index_future
    underlying: IBX
    timetable: day
    multiplier: 10
    tick: 1
    expiries: {years: 1}
    price_filter: 1%
    volume_default: 50
    volume_maximum: 50
members:
  ALFA: {clearer: ALFA}
  BETA: {clearer: ALFA}
  GAMA: {clearer: GAMA}
