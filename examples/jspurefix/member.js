// A member on jspurefix, with its stock dictionary: log on, buy one contract, and print the outcome.
//
//   npm ci --ignore-scripts && node member.js PORT SYMBOL PRICE

require('reflect-metadata')
const { randomUUID } = require('node:crypto')
const { AsciiSession, EmptyLogFactory, MsgType, SessionLauncher } = require('jspurefix')

const [port, symbol, price] = process.argv.slice(2)
const [BUY, LIMIT, IMMEDIATE_OR_CANCEL] = ['1', '2', '3']
const [ACCEPTED, FILLED] = ['0', 'F']

const settings = {
  application: {
    type: 'initiator',
    name: 'member',
    protocol: 'ascii',
    dictionary: 'qf44',
    tcp: { host: '127.0.0.1', port: Number(port) }
  },
  BeginString: 'FIX.4.4',
  SenderCompId: 'ALFA1',
  TargetCompID: 'VENUE',
  Password: process.env.VENUE_PASSWORD ?? 'demo',
  HeartBtInt: 30,
  ResetSeqNumFlag: true
}

class Member extends AsciiSession {
  onReady () {
    this.send(MsgType.NewOrderSingle, {
      ClOrdID: randomUUID(),
      Instrument: { Symbol: symbol },
      Side: BUY,
      OrderQtyData: { OrderQty: 1 },
      OrdType: LIMIT,
      Price: price,
      TimeInForce: IMMEDIATE_OR_CANCEL,
      TransactTime: new Date()
    })
  }

  onApplicationMsg (type, view) {
    if (type !== MsgType.ExecutionReport) return
    const { ExecType, LastQty, LastPx, Text } = view.toObject()
    if (ExecType === ACCEPTED) return
    console.log(ExecType === FILLED ? `bought ${LastQty} ${symbol} at ${LastPx}` : `not filled: ${Text}`)
    this.done()
  }

  // jspurefix wants every callback defined.
  onLogon () { return true }
  onDecoded () {}
  onEncoded () {}
  onStopped () {}
}

class Launcher extends SessionLauncher {
  makeFactory () {
    return { makeSession: config => new Member(config) }
  }
}

new Launcher(settings, null, new EmptyLogFactory()).run()
