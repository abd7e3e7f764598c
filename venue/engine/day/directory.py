"""What a partition knows of the contracts that trade on the others."""

from venue.engine.state import Listing, State
from venue.engine.terms.contract_day import Day
from venue.market import partitions
from venue.market.contracts import Contract


def of_own(state: State) -> dict[str, list[Contract]]:
    """By underlying. Strategies come and go during the day, and are left out."""
    return {
        code: [listing.contract for listing in state.on_underlying(code)]
        for code in state.market.underlyings
        if state.holds(code)
    }


def index(state: State) -> None:
    """Call it whenever the owners or the directory have changed."""
    placement = state.ledger.placement
    if placement is None:
        return
    owners = partitions.homes(state.market) | placement.owners
    away = {code: owners[code] for code in state.market.underlyings if owners.get(code, "") not in ("", placement.name)}
    state.elsewhere = away | {f"E{code}-": owner for code, owner in away.items()}
    for code, product in state.market.products.items():
        if product.underlying in away:
            state.elsewhere[code] = away[product.underlying]
    for contract in _contracts(state):
        state.elsewhere[contract.symbol] = state.elsewhere[contract.product]
        if contract.isin:
            state.by_isin[contract.isin] = contract.symbol


def listings(state: State) -> list[Listing]:
    """They are made for the occasion, and have their terms and no market."""
    found = {one.symbol: Listing(one, state.market.products[one.product], Day(0)) for one in _contracts(state)}
    for listing in found.values():
        listing.legs = [(found[symbol], ratio) for symbol, ratio in listing.contract.legs if symbol in found]
    return list(found.values())


def _contracts(state: State) -> list[Contract]:
    """A partition that is down may have left expired ones in the directory."""
    placement = state.ledger.placement
    return [
        contract
        for contracts in (placement.directory.values() if placement else ())
        for contract in contracts
        if contract.product in state.market.products
        and contract.product in state.elsewhere
        and (contract.expiry is None or contract.expiry.last_trading_day >= state.ledger.day)
    ]
