# The market of the format 3 fixture. Like the journal beside it, it is never changed. Every identifier is invented.
mic: TEST
lei: TEST00000000000MKT02
timetables:
  day: {auction: 8:30, open: 9:00, close: 17:35}
underlyings:
  IBX: {price: 10000, volatility: 30%}
  TEF:
    price: 4.00
    isin: XS00FORMAT36
    issuer_lei: TEST00000000ISSUER31
    imply_rates: false
    imply_volatility: false
    rates: [{days: 30, rate: 3%}]
    smiles: [{strike: 3.90, volatility: 28%}, {strike: 4.10, volatility: 24%}]
    forwards: [{expiry: 2027-01-15, price: 4.02, level: 4.00}]
products:
  FIBX:
    name: Index future
    family: index_future
    underlying: IBX
    timetable: day
    multiplier: 10
    tick: 1
    close_tick: 0.5
    expiries: {months: 1}
    price_filter: 1%
    volume_default: 50
    volume_maximum: 50
    cfi: FFICNX
    mic: TSEG
    group: "20"
  OIBX:
    name: Index option
    family: index_option
    future: FIBX
    underlying: IBX
    timetable: day
    multiplier: 1
    tick: 1
    expiries: {months: 1}
    strikes: {step: 100, each_side: 1}
    price_filter: 50%
    price_filter_minimum: 70
    volume_default: 100
    volume_maximum: 750
  OTEFAM:
    name: Stock option
    family: stock_option
    style: american
    settlement: cash
    underlying: TEF
    timetable: day
    multiplier: 100
    tick: 0.01
    expiries: {months: 1}
    strikes: {step: 0.10, each_side: 1, symbol_unit: 0.01}
    price_filter: 50%
    price_filter_minimum: 0.20
    volume_default: 200
    volume_maximum: 2000
members:
  ALFA: {clearer: ALFA, lei: TEST0000000000ALFA95}
  BETA: {clearer: ALFA}
  GAMA: {clearer: GAMA}
  HFTX: {clearer: ALFA}
  KILL: {clearer: ALFA}
