"""The trading day: the timetable, auctions, volatility control and the close."""
