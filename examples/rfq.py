"""Both sides of a request for quote, on asyncio: ALFA asks, BETA responds, and ALFA goes firm and accepts.

python examples/rfq.py PORT SYMBOL PRICE
"""

import asyncio
import os
import sys

from venue.client import AsyncClient, Message, Side
from venue.client.message import Fields

SIZE = 4


async def request(client: AsyncClient, message_type: str, fields: Fields) -> Message:
    answer = await client.ask(message_type, fields)
    if answer.type == "AG" or answer.get(297) == "5":
        sys.exit(f"{client.comp_id} was refused: {answer.text}")
    return answer


async def wait_for(client: AsyncClient, message_type: str) -> Message:
    while (message := await client.receive()).type != message_type:
        pass
    return message


async def main(port: str, symbol: str, price: str) -> None:
    password = os.environ.get("VENUE_PASSWORD", "demo")
    async with (
        AsyncClient("ALFA1", password, port=int(port)) as alfa,
        AsyncClient("BETA1", password, port=int(port)) as beta,
    ):
        rfq = {131: alfa.new_id(), 146: 1, 55: symbol}
        only_beta = {453: 1, 448: "BETA", 447: "D", 452: 17}
        await request(alfa, "R", rfq | {54: Side.BUY, 38: SIZE} | only_beta)

        asked = await wait_for(beta, "R")
        print(f"{asked[448]} asks for {asked[38]} {asked[55]}")
        await request(beta, "S", {131: asked[131], 55: symbol, 133: price, 135: asked[38]})

        response = await wait_for(alfa, "S")
        print(f"{response[448]} offers {response[135]} at {response[133]}")

        # Only a firm request can trade, and going firm shows it to the market.
        await request(alfa, "R", rfq | {537: 1})
        fill = await request(alfa, "AJ", {117: response[117], 694: 1, 55: symbol, 54: Side.BUY})
        print(f"ALFA bought {fill[32]} at {fill[31]}")


if __name__ == "__main__":
    asyncio.run(main(*sys.argv[1:]))
