// Loaded into the daemon by `--import`. Before each step it asks the test whether to go on.
// Other programs that inherit the option take no steps, and so never ask.
import { subscribe } from 'node:diagnostics_channel'
import { connect } from 'node:net'
import process from 'node:process'
import { text } from 'node:stream/consumers'

async function ask(name) {
  const objection = await text(connect(process.env.CROFT_TEST_STEPS).end(name))
  if (objection) throw new Error(objection)
}

subscribe('croft:step', ({ name, holds }) => holds.push(ask(name)))
