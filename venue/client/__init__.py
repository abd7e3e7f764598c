"""A small FIX client for the venue, with no threads.

with Client("ALFA1", "demo") as alfa:
    order = alfa.buy(5, "FIBXF7", 10000)
    print(alfa.book("FIBXF7").bids)
    alfa.cancel(order)
"""

from venue.client.asynchronous import AsyncClient
from venue.client.blocking import Client
from venue.client.book import Book, Level
from venue.client.errors import ClientError, Disconnected, LogonRefused, NoAnswer, Refused
from venue.client.message import Message
from venue.client.orders import Side, TimeInForce

__all__ = [
    "AsyncClient",
    "Book",
    "Client",
    "ClientError",
    "Disconnected",
    "Level",
    "LogonRefused",
    "Message",
    "NoAnswer",
    "Refused",
    "Side",
    "TimeInForce",
]
