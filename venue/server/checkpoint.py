"""All that a snapshot stores."""

from msgspec import Struct

from venue.gateway.saved_gateway import SavedGateway
from venue.server.outbox import Outbox


class Checkpoint(Struct, frozen=True):
    gateway: SavedGateway
    outboxes: dict[str, Outbox]
