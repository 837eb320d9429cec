import { z } from 'zod'

/** All but the name and port are null if the edge did not answer, and `problem` then says why. */
export const ServedCertificate = z.object({
  /** Null for the server's own. */
  packageId: z.string().nullable(),
  hostname: z.string(),
  port: z.int(),
  issuer: z.string().nullable(),
  /** Whether it is from the server's own CA. */
  local: z.boolean(),
  notBefore: z.string().nullable(),
  notAfter: z.string().nullable(),
  /** SHA-256. */
  fingerprint: z.string().nullable(),
  problem: z.string().optional(),
})
export type ServedCertificate = z.output<typeof ServedCertificate>

/** Null where the server cannot know. */
const Verdict = z.boolean().nullable()

const Finding = z.object({
  kind: z.enum(['dns', 'port']),
  ok: Verdict,
  text: z.string(),
  /** What the domain should have. The value is null while the gateway's WAN IP is not known. */
  record: z
    .object({ type: z.enum(['A', 'AAAA']), name: z.string(), value: z.string().nullable() })
    .optional(),
  /** What the gateway's router or tunnel should pass on. `to` is `address:port`. */
  forward: z
    .object({ gateway: z.string(), externalPort: z.int(), count: z.int(), to: z.string() })
    .optional(),
})
export type Finding = z.output<typeof Finding>

export const DomainCheck = z.object({ ok: Verdict, findings: z.array(Finding) })
export type DomainCheck = z.output<typeof DomainCheck>

export const PortCheck = z.object({
  /** The gateway's WAN IP, if that is known. */
  ip: z.string().nullable(),
  port: z.int(),
  openInternally: z.boolean(),
  openExternally: Verdict,
})
export type PortCheck = z.output<typeof PortCheck>
