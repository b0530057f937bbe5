asyncapi: 3.0.0
info:
  title: Windrow events
  version: "1"
  description: events.md explains keys and partitions, and subscribing.md how to read a result and its facts.
  license: {name: Apache-2.0}
defaultContentType: application/json
channels:
  fields:
    address: windrow.fields.v1
    description: The description of each field.
    x-read-by: [ingest, cleaning, geostat, zoning, trial-analysis, dashboard]
    messages:
      field: {$ref: "#/components/messages/field"}
  files:
    address: windrow.files.v1
    description: Uploaded files, as they came.
    x-read-by: [ingest]
    messages:
      manifest: {$ref: "#/components/messages/manifest"}
      chunk: {$ref: "#/components/messages/chunk"}
  boundaries:
    address: windrow.boundaries.v1
    description: Boundaries, trial designs and AB lines in longitude and latitude, and pools' tables of strips.
    x-read-by: [cleaning, geostat, trial-analysis, dashboard]
    messages:
      manifest: {$ref: "#/components/messages/manifest"}
      chunk: {$ref: "#/components/messages/chunk"}
  readings-uploaded:
    address: windrow.readings.uploaded.v1
    description: The readings of each uploaded file, converted and projected.
    x-read-by: [cleaning]
    messages:
      manifest: {$ref: "#/components/messages/manifest"}
      chunk: {$ref: "#/components/messages/chunk"}
  readings-raw:
    address: windrow.readings.raw.v1
    description: Live readings, keyed by the field's id. Gateways may produce here.
    x-read-by: [cleaning]
    messages:
      readings: {$ref: "#/components/messages/readings"}
      clear: {$ref: "#/components/messages/clear"}
      erase: {$ref: "#/components/messages/erase"}
  readings-kept:
    address: windrow.readings.kept.v1
    description: Copies of live readings, which stay when a deletion cuts the raw log short.
    x-read-by: [cleaning]
    messages:
      readings: {$ref: "#/components/messages/readings"}
  readings-screened:
    address: windrow.readings.screened.v1
    description: Each live batch at once, with its yield and a provisional verdict. An empty chunk with `clear` voids those before it.
    x-read-by: [dashboard]
    messages:
      chunk: {$ref: "#/components/messages/chunk"}
  layers-cleaned:
    address: windrow.layers.cleaned.v1
    description: Cleaned layers.
    x-read-by: [geostat, zoning, trial-analysis, dashboard]
    messages:
      manifest: {$ref: "#/components/messages/manifest"}
      chunk: {$ref: "#/components/messages/chunk"}
  surfaces:
    address: windrow.surfaces.v1
    description: Maps.
    x-read-by: [zoning, trial-analysis, dashboard]
    messages:
      manifest: {$ref: "#/components/messages/manifest"}
      chunk: {$ref: "#/components/messages/chunk"}
  zones:
    address: windrow.zones.v1
    description: Zones, their validation and sampling plan, correlations and stability.
    x-read-by: [zoning, trial-analysis, dashboard]
    messages:
      manifest: {$ref: "#/components/messages/manifest"}
      chunk: {$ref: "#/components/messages/chunk"}
  trials:
    address: windrow.trials.v1
    description: Each trial's layout, analyses, decision and verdict, and each field's plans and pool.
    x-read-by: [trial-analysis, dashboard]
    messages:
      manifest: {$ref: "#/components/messages/manifest"}
      chunk: {$ref: "#/components/messages/chunk"}
  estimates:
    address: windrow.estimates.v1
    description: A copy of each trial's estimates. Every trial-analysis replica that has a pool reads all partitions, outside its group.
    x-read-by: []
    messages:
      manifest: {$ref: "#/components/messages/manifest"}
  status:
    address: windrow.status.v1
    description: Where each result stands. A failed one has its error, its fact and any questions.
    x-read-by: [ingest, cleaning, geostat, zoning, trial-analysis, dashboard]
    messages:
      status: {$ref: "#/components/messages/status"}
  dead-letters:
    address: windrow.dead-letters.v1
    description: Records that a service could not read.
    x-read-by: []
    messages:
      dead-letter: {$ref: "#/components/messages/dead-letter"}
operations:
  takeReadings: {action: receive, channel: {$ref: "#/channels/readings-raw"}}
  publishScreened: {action: send, channel: {$ref: "#/channels/readings-screened"}}
  publishCleanedLayers: {action: send, channel: {$ref: "#/channels/layers-cleaned"}}
  publishSurfaces: {action: send, channel: {$ref: "#/channels/surfaces"}}
  publishZones: {action: send, channel: {$ref: "#/channels/zones"}}
  publishTrials: {action: send, channel: {$ref: "#/channels/trials"}}
  publishEstimates: {action: send, channel: {$ref: "#/channels/estimates"}}
  publishStatus: {action: send, channel: {$ref: "#/channels/status"}}
  publishDeadLetters: {action: send, channel: {$ref: "#/channels/dead-letters"}}
components:
  messages:
    field:
      name: org.windrow.field.v1
      headers: {$ref: schemas/headers.json}
      payload: {$ref: schemas/field.json}
    manifest:
      name: org.windrow.manifest.v1
      description: It comes again, with the same revision and set, when the units or language of its field change.
      headers: {$ref: schemas/headers.json}
      payload: {$ref: schemas/manifest.json}
    chunk:
      name: org.windrow.chunk.v1
      headers: {$ref: schemas/headers.json}
      payload: {$ref: schemas/chunk.json}
    status:
      name: org.windrow.status.v1
      headers: {$ref: schemas/headers.json}
      payload: {$ref: schemas/status.json}
    readings:
      name: org.windrow.readings.v1
      headers: {$ref: schemas/headers.json}
      payload: {$ref: schemas/readings.json}
    clear:
      name: org.windrow.clear.v1
      headers: {$ref: schemas/headers.json}
      payload: {$ref: schemas/clear.json}
    erase:
      name: org.windrow.erase.v1
      headers: {$ref: schemas/headers.json}
      payload: {$ref: schemas/erase.json}
    dead-letter:
      name: org.windrow.dead-letter.v1
      headers: {$ref: schemas/headers.json}
      payload: {$ref: schemas/dead-letter.json}
