"""The rules, as a pure state machine: a stamped command in, a list of events out."""
