# Two futures in each partition: one for the members of the standby's history, and one for those of the crash audit.
calendar: {closed: []}
timetables:
  day: {auction: 8:30, open: 9:00, close: 17:35}
underlyings:
  IBX: {price: 10000}
  STX: {price: 10000}
products:
  FIBX: &future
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
  FIBA: {<<: *future}
  FSTX: {<<: *future, underlying: STX}
  FSTA: {<<: *future, underlying: STX}
partitions:
  index: {number: 1, underlyings: [IBX]}
  rest: {number: 2}
members:
  ALFA: {clearer: ALFA}
  BETA: {clearer: ALFA}
  GAMA: {clearer: GAMA}
  DELT: {clearer: ALFA}
  EPSI: {clearer: ALFA}
  KILO: {clearer: ALFA}
  LIMA: {clearer: ALFA}
