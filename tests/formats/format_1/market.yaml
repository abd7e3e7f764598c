# The market of the format 1 fixture. Like the journal beside it, it is never changed.
calendar: {closed: [01-01]}
timetables:
  day: {auction: 8:30, open: 9:00, close: 17:35, off_book_close: 19:00}
  fx: {auction: 0:00, open: 0:05, close: 17:00 America/New_York}
  xrolling: {open: 8:30, close: 17:38}
underlyings:
  IBX: {price: 10000, volatility: 20%}
  TEF: {price: 4.00, volatility: 25%}
  SAN: {price: 5.00}
  EURUSD: {price: 1.1}
products:
  FIBX:
    name: Index future
    family: index_future
    underlying: IBX
    timetable: day
    multiplier: 10
    tick: 1
    expiries: {months: 2}
    price_filter: 1%
    volume_default: 50
    volume_maximum: 50
    volatility_ranges: [{range: 0.5%}]
    iftl_units: 10
    thresholds: {ssti_pre: 500000, lis_pre: 550000, ssti_post: 5000000, lis_post: 5500000}
  FTEF: &stock
    name: Stock future
    family: stock_future
    underlying: TEF
    timetable: day
    multiplier: 100
    tick: 0.01
    expiries: {months: 2}
    price_filter: 1%
    price_filter_minimum: 0.05
    volume_default: 100
    volume_maximum: 500
    thresholds: &sizes {ssti_pre: 20000, lis_pre: 25000, ssti_post: 1000000, lis_post: 1250000}
  FSAN: {<<: *stock, underlying: SAN, expiries: {months: 1}}
  STEF:
    name: Stock time spread
    family: time_spread
    future: FTEF
    implied: true
    underlying: TEF
    timetable: day
    multiplier: 100
    tick: 0.01
    price_filter: 0.10
    volume_default: 100
    volume_maximum: 500
    error_distance: 0.05
    thresholds: *sizes
  OTEFAM:
    name: Stock option
    family: stock_option
    style: american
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
    cross: {wait: 5s, lapse: 60s}
    thresholds: *sizes
  XEURUSD:
    name: Currency pair
    family: xrolling_fx
    underlying: EURUSD
    timetable: fx
    currency: USD
    multiplier: 10000
    tick: 0.00001
    price_filter: 1%
    volume_default: 100
    volume_maximum: 1000
    latency_protection: 10ms
  XTEF:
    name: Rolling stock
    family: xrolling_stock
    underlying: TEF
    timetable: xrolling
    multiplier: 1
    tick: 0.001
    price_filter: 5%
    volume_default: 1000000
    volume_maximum: 1000000
    thresholds: *sizes
    liquidity_providers: [BETA]
members:
  ALFA: {clearer: ALFA, cash_broker: ALFA}
  BETA: {clearer: ALFA, cash_broker: ALFA}
  GAMA: {clearer: GAMA, cash_broker: GAMA}
  HFTX: {clearer: ALFA, trader_limits: {1: {FIBX: {hft: 2}}}, iftl: 2000}
  KILL: {clearer: ALFA}
