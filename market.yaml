# The example market. docs/market-file.md explains every key.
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

underlyings:
  IBX: {price: 10000, volatility: 20%}
  TEF: {price: 4.00, volatility: 25%}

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
    thresholds: &equity_sizes {ssti_pre: 20000, lis_pre: 25000, ssti_post: 1000000, lis_post: 1250000}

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
