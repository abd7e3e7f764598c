# The simulation's market: every family, and few contracts, so that restarts and checks are cheap. No figure is MEFF's.

calendar: {closed: [01-01, good_friday, easter_monday, 12-25], half_days: [12-24, 12-31], half_day_close: 14:00}
supervision: {end_volatility_auction_after: 2m, correction_minimum: 5}

timetables:
  ibex: {auction: 7:55, open: 8:00, closing_minute: 17:29, close: 20:00, off_book_close: 20:15}
  general: {auction: 8:30, open: 9:00, close: 17:35, off_book_close: 19:00}
  fx: {auction: 0:00, open: 0:05, close: 17:00 America/New_York}
  xrolling: {open: 8:30, close: 17:38}

underlyings:
  IBX: {price: 10000, volatility: 20%}
  IBB: {price: 650}
  B10: {price: 125}
  TEF: {price: 4.00, volatility: 25%, rate: 2%}
  EURUSD: {price: 1.1}

products:
  FIBX: &ibex
    <<: &usual
      timetable: general
      volume_default: 100
      volume_maximum: 500
      thresholds: {ssti_pre: 1000, lis_pre: 3000, ssti_post: 5000, lis_post: 200000}
    name: Index future
    family: index_future
    underlying: IBX
    timetable: ibex
    multiplier: 10
    tick: 1
    expiries: {months: 3}
    close_step: 10
    price_filter: 0.5%
    price_filter_minimum: 10
    fluctuation_limit: 10%
    volatility_ranges: [{range: 0.3%}]
    iftl_units: 10
  FMIX: {<<: *ibex, name: Mini future, multiplier: 1, tick: 5, expiries: {months: 1}, iftl_units: 1}
  FIBB: &future
    <<: *usual
    name: Sector future
    family: sector_future
    underlying: IBB
    multiplier: 5
    tick: 1
    expiries: {months: 1}
    price_filter: 5%
    fluctuation_limit: 20%
    volatility_ranges: [{range: 4%}]
    liquid: false
  FB10: {<<: *future, name: Bond future, family: bond_future, underlying: B10, multiplier: 1000, tick: 0.01,
         expiries: {quarters: 1, day: tenth}}
  FTEF: {<<: *future, name: Stock future, family: stock_future, underlying: TEF, multiplier: 100, tick: 0.01,
         expiries: {months: 3}}
  FTEFD: {<<: *future, name: Dividend future, family: dividend_future, underlying: TEF, multiplier: 1000, tick: 0.001,
          expiries: {quarters: 1}, first_close: 0.30}
  SIBX: &spread
    <<: *usual
    name: Index time spread
    family: time_spread
    future: FIBX
    implied: true
    underlying: IBX
    timetable: ibex
    multiplier: 10
    tick: 1
    price_filter: 20
    fluctuation_limit: 200
    error_distance: 10
  STEF: {<<: *spread, name: Stock time spread, future: FTEF, underlying: TEF, timetable: general, multiplier: 100,
         tick: 0.01, price_filter: 0.10, fluctuation_limit: 0.50, error_distance: 0.05}
  OIBX:
    <<: *usual
    name: Index option
    family: index_option
    future: FIBX
    hedge: FMIX
    underlying: IBX
    multiplier: 1
    tick: 1
    expiries: {weeks: 1, months: 1}
    strikes: {step: 200, each_side: 1}
    price_filter: 50%
    price_filter_minimum: 70
    liquidity_providers: [BETA]
  OTEFAM:
    <<: *usual
    name: Stock option
    family: stock_option
    style: american
    underlying: TEF
    multiplier: 100
    tick: 0.01
    expiries: {months: 2}
    strikes: {step: 0.25, each_side: 1, symbol_unit: 0.01}
    price_filter: 50%
    price_filter_minimum: 0.20
    cross: {wait: 1s, lapse: 30m}
  XEURUSD:
    <<: *usual
    name: xRolling currency pair
    family: xrolling_fx
    underlying: EURUSD
    timetable: fx
    currency: USD
    multiplier: 10000
    tick: 0.0001
    price_filter: 1%
    fluctuation_limit: 10%
    volatility_ranges: [{range: 0.2%, look_back: 5s}, {range: 0.4%, look_back: 60s}]
    latency_protection: 500ms
  XTEF:
    <<: *usual
    name: xRolling stock
    family: xrolling_stock
    underlying: TEF
    timetable: xrolling
    multiplier: 1
    tick: 0.001
    price_filter: 5%
    liquidity_providers: [BETA, GAMA]

members:
  ALFA: &member {clearer: ALFA, cash_broker: ALFA, limits: {ALL: {volume: maximum}}}
  BETA: *member
  GAMA: {clearer: GAMA, cash_broker: GAMA}
  HFTX: {<<: *member, trader_limits: {1: {FIBX: {hft: 40}}}, iftl: 1500}
