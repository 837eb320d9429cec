import type { Listing } from '#src/server/marketplace/listing'
import { sampleIcon, sampleManifest, type SampleId } from './sample-packages.ts'

export const SAMPLE_CATEGORIES = {
  'first-steps': { name: 'First steps' },
  web: { name: 'Websites' },
  files: { name: 'Files' },
  productivity: { name: 'Productivity' },
  'home-automation': { name: 'Home automation' },
  databases: { name: 'Databases' },
}

export const SAMPLE_INSTRUCTIONS = `## First steps

1. Start the service, and open its web interface.
2. Run **Show credentials** for your user name and password.

## Backups

A backup holds the data and the settings.
`

export type SampleListing = Listing & { id: SampleId }

function sampleListing(
  id: SampleId,
  category: string,
  changes: Partial<Listing> = {},
): SampleListing {
  const manifest = sampleManifest(id)
  const extras = { icon: sampleIcon(id), categories: [category], dependencyMetadata: {} }
  return { ...manifest, marketingUrl: 'https://example.com', ...extras, ...changes, id }
}

function needs(
  id: SampleId,
  description: string,
  optional: boolean,
): Listing['dependencyMetadata'] {
  return { [id]: { title: sampleManifest(id).title, icon: sampleIcon(id), description, optional } }
}

export const SAMPLE_LISTINGS = [
  sampleListing('hello', 'first-steps'),
  sampleListing('mosquitto', 'home-automation'),
  sampleListing('pages', 'web', {
    version: '1.24.0:0',
    releaseNotes: '- Sites can list their folders.\n- Uploads are faster.',
    dependencyMetadata: {
      ...needs('syncthing', 'Serves a synchronised folder as a site', true),
      ...needs('transmission', 'Serves your downloads as a site', true),
    },
  }),
  sampleListing('postgres', 'databases'),
  sampleListing('radicale', 'productivity', {
    dependencyMetadata: needs('postgres', 'Holds the calendars', false),
  }),
  sampleListing('syncthing', 'files', { userspaceFilesystems: true }),
  sampleListing('transmission', 'files', { virtualNetworking: true }),
]
