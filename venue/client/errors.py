"""What can go wrong between a client and the venue."""

from venue.errors import VenueError


class ClientError(VenueError):
    """Any of the errors below, or a value that cannot be sent."""


class Disconnected(ClientError, ConnectionError):
    """There is no connection, or it has just ended."""


class LogonRefused(Disconnected):
    """The venue answered the Logon with a Logout."""


class NoAnswer(ClientError, TimeoutError):
    """The venue did not answer in time. The request may still have been carried out."""


class Refused(ClientError):
    """The venue refused a request. A rejected order is no error: its report says so."""
