# The example market. docs/running/market-file.md explains every key.
#
# A figure marked * is MEFF's as last seen in public (contract terms 2018-2024, price filters 2018-2020, volume filters
# 2014) or comes from its circulars. Every other figure is illustrative.

calendar:
  closed: [01-01, good_friday, easter_monday, 05-01, 12-25, 12-26]  # *
  half_days: [12-24, 12-31]  # *
  half_day_close: 14:00  # *

timetables:  # Madrid time
  ibex: {auction: 7:55, open: 8:00, closing_minute: 17:29, close: 20:00, off_book_close: 20:15}  # *
  bond: {auction: 7:55, open: 8:00, close: 17:35, off_book_close: 19:00}  # *
  general: {auction: 8:30, open: 9:00, close: 17:35, off_book_close: 19:00}  # *
  fx: {auction: 0:00, open: 0:05, close: 17:00 America/New_York}  # *
  xrolling: {open: 8:30, close: 17:38}  # *

underlyings:
  IBX: {price: 10000, volatility: 20%}
  IBB: {price: 650}
  IBE: {price: 1500}
  IDV: {price: 400}
  B10: {price: 125}
  TEF: {price: 4.00, volatility: 25%}
  SAN: {price: 5.00, volatility: 30%, rate: 2%}
  EURUSD: {price: 1.1}
  EURGBP: {price: 0.85}

products:
  FIBX: &ibex
    name: IBEX 35 future
    family: index_future
    underlying: IBX
    timetable: ibex
    multiplier: 10  # *
    tick: 1  # *
    expiries: &six {months: 3, quarters: 3}
    close_step: 10
    price_filter: 1%  # *
    price_filter_minimum: 10  # *
    fluctuation_limit: 10%
    volume_default: 5  # *
    volume_maximum: 50  # *
    volatility_ranges: [{range: 0.5%}]
    iftl_units: 10  # *
    thresholds: &index_sizes {ssti_pre: 500000, lis_pre: 550000, ssti_post: 5000000, lis_post: 5500000}
  FMIX:
    <<: *ibex
    name: Mini IBEX 35 future
    multiplier: 1  # *
    tick: 5  # *
    volume_default: 30  # *
    volume_maximum: 200  # *
    iftl_units: 1  # *
  FMIC:
    <<: *ibex
    name: Micro IBEX 35 future
    multiplier: 0.1  # *
    tick: 1
    volume_default: 100
    volume_maximum: 1000
    iftl_units: 0.1  # *
  FIBB: &sector
    name: IBEX 35 Banks future
    family: sector_future
    underlying: IBB
    timetable: general
    multiplier: 5  # *
    tick: 1
    expiries: *six
    price_filter: 2%  # *
    price_filter_minimum: 2  # *
    fluctuation_limit: 10%
    volume_default: 50
    volume_maximum: 500
    volatility_ranges: [{range: 3%}]
    thresholds: &equity_sizes {ssti_pre: 20000, lis_pre: 25000, ssti_post: 1000000, lis_post: 1250000}
    liquid: false
  FIBE: {<<: *sector, name: IBEX 35 Energy future, underlying: IBE}
  FIDV:
    name: IBEX 35 Impacto Div future
    family: dividend_future
    underlying: IDV
    timetable: general
    multiplier: 10  # *
    tick: 1
    expiries: {years: 3}
    first_close: 400
    price_filter: 10%  # *
    price_filter_minimum: 20  # *
    fluctuation_limit: 10%
    volume_default: 200  # *
    volume_maximum: 500  # *
    volatility_ranges: [{range: 5%}]
    thresholds: *equity_sizes
    liquid: false
  FB10:
    name: Bono 10 future
    family: bond_future
    underlying: B10
    timetable: bond
    multiplier: 1000  # * 100,000 euros, quoted in percent
    tick: 0.01  # *
    expiries: {quarters: 3, day: tenth}
    close_step: -0.25
    price_filter: 0.75%  # *
    price_filter_minimum: 0.50  # *
    fluctuation_limit: 10%
    volume_default: 50  # *
    volume_maximum: 100  # *
    volatility_ranges: [{range: 0.5%}]
    thresholds: {ssti_pre: 4000000, lis_pre: 5000000, ssti_post: 20000000, lis_post: 25000000}
  FTEF: &stock_future
    name: Telefonica future
    family: stock_future
    underlying: TEF
    timetable: general
    multiplier: 100  # *
    tick: 0.01  # *
    expiries: *six
    price_filter: 1%  # *
    price_filter_minimum: 0.05  # *
    fluctuation_limit: 10%
    volume_default: 100  # *
    volume_maximum: 500  # *
    notional_maximum: 150000
    volatility_ranges: [{range: 5%}]
    thresholds: *equity_sizes
  FSAN:
    <<: *stock_future
    name: Santander future
    underlying: SAN
    price_filter: 1.2%  # *
    price_filter_minimum: 0.03  # *
    notional_maximum: 50000000
  FTEFD: &dividend
    name: Telefonica dividend future
    family: dividend_future
    underlying: TEF
    timetable: general
    multiplier: 1000  # *
    tick: 0.001
    expiries: {quarters: 3, years: 2}
    first_close: 0.30
    price_filter: 25%  # *
    price_filter_minimum: 0.10  # *
    fluctuation_limit: 10%
    volume_default: 500  # *
    volume_maximum: 1000  # *
    volatility_ranges: [{range: 5%}]
    thresholds: *equity_sizes
    liquid: false
  FTEFP:
    <<: *dividend
    name: Telefonica dividend Plus future
    multiplier: 25000  # *

  SIBX: &ibex_spread
    name: IBEX 35 time spread
    family: time_spread
    future: FIBX
    underlying: IBX
    timetable: ibex
    multiplier: 10
    tick: 0.5
    price_filter: 20
    fluctuation_limit: 200
    volume_default: 100
    volume_maximum: 1000
    error_distance: 10  # *
    thresholds: *index_sizes
  SMIX: {<<: *ibex_spread, name: Mini IBEX 35 time spread, future: FMIX, multiplier: 1}
  SMIC: {<<: *ibex_spread, name: Micro IBEX 35 time spread, future: FMIC, multiplier: 0.1}
  SB10:
    name: Bono 10 time spread
    family: time_spread
    future: FB10
    underlying: B10
    timetable: bond
    multiplier: 1000
    tick: 0.01
    price_filter: 0.50
    fluctuation_limit: 2
    volume_default: 50
    volume_maximum: 100
    error_distance: 0.25  # *
    thresholds: {ssti_pre: 4000000, lis_pre: 5000000, ssti_post: 20000000, lis_post: 25000000}
  STEF: &stock_spread
    name: Telefonica time spread
    family: time_spread
    future: FTEF
    implied: true
    underlying: TEF
    timetable: general
    multiplier: 100
    tick: 0.01
    price_filter: 0.10
    fluctuation_limit: 0.50
    volume_default: 100
    volume_maximum: 500
    error_distance: 0.05  # *
    thresholds: *equity_sizes
  SSAN: {<<: *stock_spread, name: Santander time spread, future: FSAN, underlying: SAN}

  OIBX:
    name: IBEX 35 option
    family: index_option
    future: FIBX
    hedge: FMIX
    underlying: IBX
    timetable: general
    multiplier: 1  # *
    tick: 1
    expiries: {weeks: 2, months: 3, quarters: 3}
    strikes: {step: 100, each_side: 10}
    price_filter: 50%  # *
    price_filter_minimum: 70  # *
    volume_default: 100  # *
    volume_maximum: 750  # *
    thresholds: *equity_sizes
    liquidity_providers: [SIMA]
  OTEFAM: &stock_option
    name: Telefonica American option
    family: stock_option
    style: american
    underlying: TEF
    timetable: general
    multiplier: 100  # *
    tick: 0.01  # *
    expiries: {weeks: 2, months: 3, quarters: 3}
    strikes: {step: 0.10, each_side: 4, symbol_unit: 0.01}
    price_filter: 50%
    price_filter_minimum: 0.20
    volume_default: 200
    volume_maximum: 2000
    cross: {wait: 5s, lapse: 60s}
    thresholds: *equity_sizes
    liquidity_providers: [SIMA]
  OTEFEU: {<<: *stock_option, name: Telefonica European option, style: european, expiries: *six}

  XEURUSD: &currency_pair
    name: xRolling EUR/USD
    family: xrolling_fx
    underlying: EURUSD
    timetable: fx
    currency: USD
    multiplier: 10000
    tick: 0.00001
    price_filter: 1%
    price_filter_minimum: 0.001
    fluctuation_limit: 10%
    volume_default: 100
    volume_maximum: 1000
    volatility_ranges: [{range: 0.5%, look_back: 5s}, {range: 1%, look_back: 60s}]
    latency_protection: 10ms
    liquid: false
  XEURGBP: {<<: *currency_pair, name: xRolling EUR/GBP, underlying: EURGBP, currency: GBP}
  XTEF:
    name: xRolling Telefonica
    family: xrolling_stock
    underlying: TEF
    timetable: xrolling
    multiplier: 1  # *
    tick: 0.001
    price_filter: 5%
    volume_default: 1000000
    volume_maximum: 1000000
    thresholds: *equity_sizes
    liquidity_providers: [SIMA, SIMB, BETA, GAMA]

partitions:  # used only with `venue run --partition`; see docs/running/partitions.md
  index: {number: 1, underlyings: [IBX]}
  rest: {number: 2}

members:
  ALFA: {clearer: ALFA, cash_broker: ALFA, limits: &at_maximum {ALL: {volume: maximum}}}
  BETA: {clearer: ALFA, cash_broker: ALFA, limits: *at_maximum}
  GAMA: {clearer: GAMA, cash_broker: GAMA}
  HFTX:
    clearer: ALFA
    cash_broker: ALFA
    limits: *at_maximum
    trader_limits: {1: {FIBX: {hft: 60}, FMIX: {hft: 600}}}
    iftl: 2000
  # The demo's simulated members.
  SIMA: &simulated {clearer: SIMA, cash_broker: SIMA, limits: *at_maximum}
  SIMB: *simulated
  SIMC: *simulated
  SIMD: *simulated
