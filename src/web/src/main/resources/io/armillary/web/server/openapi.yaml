openapi: 3.0.3
info:
  title: Armillary
  version: "1"
  description: >-
    A registry of what a sky survey observed, where and when. Angles are in degrees, and integers have 64 bits.
    The examples run on the demo survey. A POST whose body is a query takes each argument in the address or in the body.
    The TAP service under /tap follows the IVOA's standards, and describes itself at /tap/capabilities.
  license: {name: BSD-3-Clause}
servers:
  - url: .
security:
  - {}
  - token: []
tags:
  - {name: query}
  - {name: sky}
  - {name: records}
  - {name: universe}
  - {name: server}
  - {name: butler, description: The protocol of the Python Butler's client. A user's error is 422.}

paths:
  /api/v1/query:
    get:
      tags: [query]
      summary: Stream the records of an element, or the data IDs of some dimensions
      parameters:
        - &records {$ref: "#/components/parameters/records"}
        - &dimensions {$ref: "#/components/parameters/dimensions"}
        - &where {$ref: "#/components/parameters/where"}
        - &bind {$ref: "#/components/parameters/bind"}
        - &dataId {$ref: "#/components/parameters/data_id"}
        - &dataIdList {$ref: "#/components/parameters/data_ids"}
        - &positionList {$ref: "#/components/parameters/positions"}
        - &orderBy {$ref: "#/components/parameters/order_by"}
        - &limit {$ref: "#/components/parameters/limit"}
        - &fields {$ref: "#/components/parameters/fields"}
        - &withRecords {$ref: "#/components/parameters/with_records"}
        - {name: cursor, in: query, allowEmptyValue: true, description: "Empty for the first page, then the last page's next.", schema: {type: string}}
        - &format {$ref: "#/components/parameters/format"}
      responses: &rows
        "200": {$ref: "#/components/responses/Rows"}
        default: &problem {$ref: "#/components/responses/Problem"}
    post:
      tags: [query]
      summary: The same, with the query in the body
      parameters: [*format]
      requestBody: {$ref: "#/components/requestBodies/Query"}
      responses: *rows
  /api/v1/query/count:
    get:
      tags: [query]
      summary: Count the rows of a query
      parameters: &selection [*records, *dimensions, *where, *bind, *dataId, *dataIdList, *positionList, *orderBy, *limit, *fields, *withRecords]
      responses: &count
        "200":
          description: The exact count.
          content:
            application/json:
              schema: {type: object, properties: {count: {type: integer, format: int64}}}
              example: {count: 42}
        default: *problem
    post:
      tags: [query]
      summary: The same, with the query in the body
      requestBody: &query {$ref: "#/components/requestBodies/UnpagedQuery"}
      responses: *count
  /api/v1/query/any:
    get:
      tags: [query]
      summary: Ask whether a query has any row
      parameters: *selection
      responses: &any
        "200":
          description: Whether it has.
          content:
            application/json:
              schema: {type: object, properties: {any: {type: boolean}}}
              example: {any: true}
        default: *problem
    post: {tags: [query], summary: "The same, with the query in the body", requestBody: *query, responses: *any}
  /api/v1/query/explain:
    get:
      tags: [query]
      summary: Say why a query finds nothing, and show its plan
      parameters: *selection
      responses: &explanation
        "200":
          description: No messages if it finds something.
          content:
            application/json:
              schema:
                type: object
                properties:
                  messages: &strings {type: array, items: {type: string}}
                  plan: *strings
        default: *problem
    post: {tags: [query], summary: "The same, with the query in the body", requestBody: *query, responses: *explanation}

  /api/v1/crossmatch:
    post:
      tags: [sky]
      summary: Find what covers each of up to 100,000 positions
      description: Each row starts with `_position`, the name of the position that it matches.
      parameters:
        - *records
        - *dimensions
        - *where
        - *bind
        - *dataId
        - *orderBy
        - *limit
        - *fields
        - *withRecords
        - *dataIdList
        - *format
        - {name: cursor, in: query, description: "With `limit`, gives one page: empty for the first, then each answer's `next`.", schema: {type: string}}
        - {name: keep, in: query, description: Columns of the list to carry into the answer., explode: false, schema: {type: array, items: {type: string}}}
        - {name: unmatched, in: query, description: Adds a row with null keys for each target that nothing covers., schema: {type: boolean, default: false}}
        - &radius {name: radius, in: query, description: "Degrees, for positions that have none of their own.", schema: {type: number, default: 0}}
        - &raColumn {name: ra_column, in: query, description: The column of right ascension or Galactic longitude., schema: {type: string}}
        - &decColumn {name: dec_column, in: query, description: The column of declination or Galactic latitude., schema: {type: string}}
        - &nameColumn {name: name_column, in: query, description: "The column of names, or `none`.", schema: {type: string}}
        - &radiusColumn {name: radius_column, in: query, description: "The column of radii, or `none`.", schema: {type: string}}
        - &timeColumn {name: time_column, in: query, description: "The column of times, or `none`.", schema: {type: string}}
      requestBody: &targetList
        required: true
        description: A table in any format that is read, gzipped or not. Its content tells the format.
        content:
          text/csv:
            schema: {type: string}
            example: "name,ra,dec\nCOSMOS,10:00:28.6,+02:12:21\n"
          application/json:
            schema: &positions {type: array, maxItems: 100000, items: {$ref: "#/components/schemas/Position"}}
            example: [{name: COSMOS, ra: 150.1, dec: 2.2}]
          multipart/form-data:
            schema: {type: object, description: One file. Other fields are parameters., properties: {file: {type: string, format: binary}}}
      responses: *rows
  /api/v1/targets:
    post:
      tags: [sky]
      summary: Say how a list of targets is read
      parameters:
        - {name: limit, in: query, description: The most targets to list., schema: {type: integer, minimum: 0, default: 10000}}
        - *radius
        - *raColumn
        - *decColumn
        - *nameColumn
        - *radiusColumn
        - *timeColumn
      requestBody: *targetList
      responses:
        "200":
          description: The list's columns, those that were chosen, and its first targets in ICRS degrees.
          content:
            application/json:
              schema:
                type: object
                properties:
                  format: {type: string}
                  columns: {type: array, items: {type: object, properties: {name: {type: string}, unit: &maybeText {type: string, nullable: true}, ucd: *maybeText}}}
                  chosen: {type: object, properties: {ra: *maybeText, dec: *maybeText, name: *maybeText, radius: *maybeText, time: *maybeText}}
                  frame: {type: string, enum: [icrs, galactic]}
                  count: {type: integer}
                  skipped: {type: integer, description: Rows with no position.}
                  targets: {type: array, items: {type: object, properties: {name: {type: string}, ra: {type: number}, dec: {type: number}, radius: {type: number}, time: *maybeText}}}
                  notices: {type: array, items: {type: string}}
        default: *problem
  /api/v1/query/fields:
    post:
      tags: [query]
      summary: Describe the fields of a query's rows, without running it
      requestBody: *query
      responses:
        "200":
          description: Each field, as an element's description has it.
          content:
            application/json: {schema: {type: object, properties: {fields: {type: array, items: {type: object}}}}}
        default: *problem
  /api/v1/query/moc:
    get:
      tags: [sky]
      summary: Give the coverage of a query as an IVOA MOC
      parameters:
        - *records
        - *dimensions
        - *where
        - *bind
        - *dataId
        - *dataIdList
        - *orderBy
        - *limit
        - *withRecords
        - &mocOrder {name: order, in: query, schema: {type: integer, minimum: 0, maximum: 29, default: 10}, example: 6}
        - &mocFormat {name: format, in: query, schema: {type: string, enum: [json, ascii, fits], default: json}}
      responses: &moc
        "200":
          description: The HEALPix cells that the rows' regions touch.
          content:
            application/json: {schema: {type: object, additionalProperties: {type: array, items: {type: integer, format: int64}}}, example: {"5": [6815], "6": [27258]}}
            text/plain: {schema: {type: string}, example: 5/6815 6/27258}
            application/fits: {schema: {type: string, format: binary}}
        default: *problem
    post:
      tags: [sky]
      summary: The same, with the query in the body
      parameters: [*mocOrder, *mocFormat]
      requestBody: &coverageQuery {$ref: "#/components/requestBodies/CoverageQuery"}
      responses: *moc
  /api/v1/query/depth:
    get:
      tags: [sky]
      summary: Count the rows that touch each HEALPix pixel
      parameters:
        - *records
        - *dimensions
        - *where
        - *bind
        - *dataId
        - *dataIdList
        - *orderBy
        - *limit
        - *withRecords
        - &depthOrder {name: order, in: query, description: "Lowered until there are at most 20,000 pixels.", schema: {type: integer, minimum: 0, maximum: 29, default: 6}}
      responses: &depth
        "200":
          description: The order that was used, and each pixel that is touched.
          content:
            application/json:
              example: {order: 0, rows: [{pixel: 4, count: 12, corners: [[0, 41.81], [315, 0], [0, -41.81], [45, 0]]}]}
        default: *problem
    post: {tags: [sky], summary: "The same, with the query in the body", parameters: [*depthOrder], requestBody: *coverageQuery, responses: *depth}
  /api/v1/scs/{element}:
    get:
      tags: [sky]
      summary: IVOA Simple Cone Search of a spatial element
      parameters:
        - {name: element, in: path, required: true, schema: {type: string}, example: visit}
        - {name: RA, in: query, required: true, schema: {type: number}, example: 150.1}
        - {name: DEC, in: query, required: true, schema: {type: number}, example: 2.2}
        - {name: SR, in: query, required: true, schema: {type: number}, example: 0.1}
        - {name: MAXREC, in: query, schema: {type: integer}}
        - *where
      responses:
        "200":
          description: A VOTable of the records whose regions touch the cone, or one that holds an error.
          content: {text/xml: {schema: {type: string}}}
        default: *problem
  /api/v1/skypix/{name}:
    get:
      tags: [sky]
      summary: Find the pixel that holds a point
      parameters:
        - {name: name, in: path, required: true, schema: {type: string}, example: htm7}
        - {name: ra, in: query, required: true, description: "Degrees, or sexagesimal hours.", schema: {type: string}, example: "150.1"}
        - {name: dec, in: query, required: true, description: "Degrees, decimal or sexagesimal.", schema: {type: string}, example: "2.2"}
      responses:
        "200":
          description: The pixel's number.
          content: {application/json: {schema: {type: object, properties: {id: {type: integer, format: int64}}}}}
        default: *problem

  /api/v1/records/{element}:
    post:
      tags: [records]
      summary: Write records, all or none
      security: &writer [{token: []}]
      parameters:
        - &element {name: element, in: path, required: true, schema: {type: string}, example: instrument}
        - {name: mode, in: query, schema: {type: string, enum: [insert, replace, skip_existing, sync], default: insert}, example: skip_existing}
      requestBody:
        required: true
        description: JSON, JSON Lines, CSV or TSV, told apart by content. It may be gzipped.
        content:
          application/json:
            schema: {type: array, items: &record {$ref: "#/components/schemas/Record"}}
            example: [{name: ExampleCam, detector_max: 4}]
          text/csv: {schema: {type: string}, example: "name,detector_max\nExampleCam,4\n"}
      responses:
        "200":
          description: What became of the records.
          content: {application/json: {schema: &counts {$ref: "#/components/schemas/Counts"}}}
        default: *problem
  /api/v1/records/{element}/sync:
    post:
      tags: [records]
      summary: Insert a record, or compare it with the stored one
      security: *writer
      parameters:
        - *element
        - {name: update, in: query, description: "Overwrite a different record, instead of answering 409.", schema: {type: boolean, default: false}}
      requestBody:
        required: true
        content: {application/json: {schema: *record, example: {name: ExampleCam, detector_max: 4}}}
      responses:
        "200":
          description: The outcome and, after an update, the old values of the changed fields.
          content:
            application/json:
              schema: {type: object, properties: {outcome: {type: string, enum: [inserted, unchanged, updated]}, old: *record}}
              example: {outcome: updated, old: {detector_max: 2}}
        default: *problem
  /api/v1/records/{element}/fetch:
    post:
      tags: [records]
      summary: Fetch records by their keys
      parameters: [*element]
      requestBody:
        required: true
        content:
          application/json:
            schema: &dataIds {type: array, maxItems: 100000, items: &id {$ref: "#/components/schemas/DataId"}}
            example: [{instrument: ExampleCam}]
      responses:
        "200":
          description: The records in any order, without the missing.
          content: {application/json: {schema: {type: object, properties: {rows: {type: array, items: *record}}}}}
        default: *problem
  /api/v1/expand:
    post:
      tags: [records]
      summary: Fill in a data ID's implied keys and records
      requestBody:
        required: true
        content: {application/json: {schema: *id, example: {band: r}}}
      responses:
        "200":
          description: The whole data ID, and its records by element.
          content: {application/json: {schema: {type: object, properties: {data_id: *id, records: {type: object, additionalProperties: *record}}}}}
        default: *problem
  /api/v1/import:
    post:
      tags: [records]
      summary: Import a Butler export, a Parquet file of records or a zip of those, in one transaction
      security: *writer
      parameters:
        - &syncMode {name: mode, in: query, schema: {type: string, enum: [sync, replace, skip_existing], default: sync}}
      requestBody:
        required: true
        content:
          application/yaml:
            schema: {type: string}
            example: |
              version: 1.0.2
              universe_version: 8
              data:
              - type: dimension
                element: instrument
                records:
                - {name: ExampleCam, detector_max: 4}
      responses:
        "200":
          description: Counts by element, and of the entries of other types.
          content:
            application/json:
              schema:
                type: object
                properties:
                  elements: {type: object, additionalProperties: *counts}
                  skipped: {type: object, additionalProperties: {type: integer}}
        default: *problem
  /api/v1/definitions:
    post:
      tags: [records]
      summary: Store the definition of a sky map or a camera, and make its records, in one transaction
      security: *writer
      parameters:
        - *syncMode
      requestBody:
        required: true
        description: YAML or JSON. One that differs from the stored definition is a conflict, unless the mode is replace.
        content:
          application/yaml:
            schema: {type: string}
            example: |
              instrument: ExampleImager
              kind: camera
              filters:
              - {name: example-r, band: r}
              detectors:
              - {id: 0, outline: [[-0.1, -0.1], [0.1, -0.1], [0.1, 0.1], [-0.1, 0.1]]}
      responses:
        "200": &countsByElement
          description: Counts by element.
          content:
            application/json:
              schema:
                type: object
                properties:
                  elements: {type: object, additionalProperties: *counts}
        default: *problem
  /api/v1/pointings:
    post:
      tags: [records]
      summary: Import a defined camera's pointings as nights, visits and detector regions, in one transaction
      security: *writer
      parameters:
        - {name: camera, in: query, required: true, schema: {type: string}, example: ExampleImager}
        - *syncMode
      requestBody:
        required: true
        description: CSV, TSV, JSON or JSON Lines. The rotation is that of the camera's y axis, east of north.
        content:
          text/csv:
            schema: {type: string}
            example: |
              id,ra,dec,rotation,start,exposure_time,filter
              1,270,66.5,0,2025-06-01T03:00:00Z,30,example-r
      responses:
        "200": *countsByElement
        default: *problem
  /api/v1/export:
    get:
      tags: [records]
      summary: Export everything, or what a query selects with its parents
      parameters:
        - {name: dimensions, in: query, explode: false, schema: *strings, example: [physical_filter]}
        - *where
        - *bind
        - *dataId
        - {name: format, in: query, schema: {type: string, enum: [yaml, parquet], default: yaml}}
      responses:
        "200":
          description: A Butler export of format 1.0.2, or a zip with a Parquet file for each element, from one snapshot.
          content: {application/yaml: {schema: {type: string}}, application/zip: {}}
        default: *problem
  /api/v1/changes:
    get:
      tags: [records]
      summary: List the records that have committed since a cursor
      parameters:
        - {name: after, in: query, description: "The `next` of an earlier answer. Without it, the feed starts now.", schema: {type: string}}
        - {name: elements, in: query, explode: false, schema: *strings, example: [visit]}
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 10000, default: 1000}}
        - {name: wait, in: query, description: Seconds to wait for a first change., schema: {type: number, minimum: 0, maximum: 600, default: 0}}
      responses:
        "200":
          description: A page of changes; or, if Accept asks for them, events without end.
          content:
            application/json:
              example: {changes: [{element: visit, kind: inserted, data_id: {instrument: HSC, visit: 318}, writer: night-ingest}], next: cAbC}
            text/event-stream: {schema: {type: string}}
        default: *problem

  /api/v1/elements:
    get:
      tags: [universe]
      summary: Describe every element but the sky pixels, parents first
      responses:
        "200":
          description: The elements.
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Element"}}}}
        default: *problem
  /api/v1/elements/{name}:
    get:
      tags: [universe]
      summary: Describe one element
      parameters: [{name: name, in: path, required: true, schema: {type: string}, example: visit}]
      responses:
        "200":
          description: The element.
          content: {application/json: {schema: {$ref: "#/components/schemas/Element"}}}
        default: *problem
  /api/v1/groups:
    get:
      tags: [universe]
      summary: Close some dimensions over their dependencies
      parameters: [{name: dimensions, in: query, explode: false, schema: *strings, example: [visit, detector]}]
      responses:
        "200":
          description: The group.
          content: {application/json: {schema: {type: object, properties: {names: *strings, required: *strings, implied: *strings, elements: *strings}}}}
        default: *problem
  /api/v1/registry:
    get:
      tags: [universe]
      summary: Describe this registry
      responses:
        "200":
          description: Its universe, schema and size. The counts of large tables are estimates.
          content:
            application/json:
              example:
                namespace: daf_butler
                version: 8
                schema_version: 1.1.0
                sky_index: cells
                counts: {instrument: 2}
                families: {spatial: {skymap_regions: [patch, tract]}, temporal: {}}
                skypix: {htm: 24, healpix: 17}
        default: *problem

  /api/v1/entities:
    get:
      tags: [server]
      summary: Get this registry's JPA entities, for a Java module
      responses:
        "200":
          description: A jar, made for this registry's universe, schema, sky index and base.
          content: {application/java-archive: {schema: {type: string, format: binary}}}
        default: *problem
  /api/v1/check:
    get:
      tags: [server]
      summary: Verify the schema, the parents and the sky index
      security: *writer
      responses:
        "200":
          description: No problems if all is well.
          content: {application/json: {schema: {type: object, properties: {problems: *strings}}}}
        default: *problem
  /api/v1/caches/clear:
    post:
      tags: [server]
      summary: Empty this node's caches, as after a table was changed by hand
      security: *writer
      responses:
        "200":
          description: They are empty.
          content: {application/json: {schema: {type: object}}}
        default: *problem
  /api/v1/partitions/{element}:
    post:
      tags: [server]
      summary: Partition an element's table by ranges of its parent's key
      security: *writer
      parameters:
        - {name: element, in: path, required: true, schema: {type: string}, example: visit_detector_region}
        - {name: width, in: query, required: true, description: How many values of the key one partition takes., schema: {type: integer, format: int64, minimum: 1}, example: 1000000000}
      responses:
        "200":
          description: The table is partitioned, now or from before.
          content: {application/json: {schema: {type: object, properties: {key: {type: string}, width: {type: integer, format: int64}}}}}
        default: *problem
  /health/live:
    get:
      tags: [server]
      summary: Ask whether the server runs
      security: []
      responses:
        "200": &up {description: It does., content: {application/json: {example: {status: UP}}}}
  /health/ready:
    get:
      tags: [server]
      summary: Ask whether the server reaches its database
      security: []
      responses:
        "200": *up
        "503": {description: It does not., content: {application/json: {example: {status: DOWN}}}}
  /metrics:
    get:
      tags: [server]
      summary: Report request counts, latencies and cache hits
      responses:
        "200": {description: Prometheus's text format., content: {text/plain: {schema: {type: string}}}}
        default: *problem
  /openapi:
    get:
      tags: [server]
      summary: Give this document
      security: []
      responses:
        "200": {description: OpenAPI 3.0., content: {application/json: {}}}

  /butler/butler.yaml:
    get: &config
      tags: [butler]
      summary: Give the configuration that points the client here
      security: []
      responses:
        "200": {description: "JSON, which is also YAML.", content: {application/json: {}}}
  /butler/butler.json:
    get: *config
  /butler/v1/universe:
    get:
      tags: [butler]
      summary: Give the universe in the client's form
      responses: &butler
        "200": {description: As the client's models define it., content: {application/json: {}}}
        "422": &butlerError
          description: A user's error.
          content: {application/json: {schema: {type: object, properties: {error_type: {type: string}, detail: {type: string}}}}}
  /butler/v1/expand_data_id:
    post:
      tags: [butler]
      summary: Expand a data ID
      requestBody: {required: true, content: {application/json: {example: {data_id: {band: r}}}}}
      responses: *butler
  /butler/v1/query_collection_info:
    post:
      tags: [butler]
      summary: List the collections, of which there are none
      requestBody: {required: true, content: {application/json: {example: {expression: ["*"]}}}}
      responses: *butler
  /butler/v1/query/execute:
    post:
      tags: [butler]
      summary: Run a query tree
      requestBody: &tree
        required: true
        content:
          application/json:
            example:
              query: {tree: {dimensions: [instrument], predicate: {operands: []}}}
              result_spec: {result_type: dimension_record, element: instrument}
      responses:
        "200": {description: "One page of rows, keep-alive or error a line.", content: {application/jsonlines: {}}}
        "422": *butlerError
  /butler/v1/query/count:
    post: {tags: [butler], summary: Count the rows of a query tree, requestBody: *tree, responses: *butler}
  /butler/v1/query/any:
    post: {tags: [butler], summary: Ask whether a query tree has any row, requestBody: *tree, responses: *butler}
  /butler/v1/query/explain:
    post: {tags: [butler], summary: Say why a query tree finds nothing, requestBody: *tree, responses: *butler}

components:
  securitySchemes:
    token: {type: http, scheme: bearer, description: "A shared token, or an identity provider's JWT with the scope armillary:read, armillary:write or armillary:write:GOVERNOR=NAME."}
  parameters:
    records: {name: records, in: query, description: The element whose records are wanted. Give this or dimensions., schema: {type: string}, example: tract}
    dimensions: {name: dimensions, in: query, explode: false, description: The dimensions whose data IDs are wanted., schema: *strings}
    where: {name: where, in: query, description: "A condition, such as `band = 'r' AND visit.region OVERLAPS POINT(150.1, 2.2)`.", schema: {type: string}}
    bind: {name: bind, in: query, description: "A JSON object with the value of each `:name` in where.", schema: {type: string}}
    data_id: {name: data_id, in: query, description: A JSON object of keys that every row has., schema: {type: string}}
    data_ids: {name: data_ids, in: query, description: "A JSON array of data IDs, one of which each row matches.", schema: {type: string}}
    positions: {name: positions, in: query, description: A JSON array of positions to cross-match., schema: {type: string}}
    order_by: {name: order_by, in: query, explode: false, description: "Identifiers, with `-` for descending.", schema: *strings}
    limit: {name: limit, in: query, schema: {type: integer, format: int64, minimum: 0}, example: 3}
    fields: {name: fields, in: query, explode: false, description: The columns to give., schema: *strings}
    with_records: {name: with_records, in: query, description: "Attach each row's records under `_records`.", schema: {type: boolean}}
    format: {name: format, in: query, description: Overrides Accept., schema: {type: string, enum: [json, ndjson, csv, votable, parquet, fits, ecsv, flat_parquet]}}
  requestBodies:
    Query:
      required: true
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Query"}
          examples: &queries
            point:
              summary: The visits that cover a point
              value: {dimensions: [visit], where: "instrument != '' AND visit.region OVERLAPS POINT(:ra, :dec)", bind: {ra: 150.1, dec: 2.2}, limit: 10}
            records:
              summary: Some records, in order
              value: {records: tract, order_by: [-tract], limit: 3}
    UnpagedQuery:
      required: true
      content: {application/json: {schema: {$ref: "#/components/schemas/UnpagedQuery"}, examples: *queries}}
    CoverageQuery:
      required: true
      content: {application/json: {schema: {$ref: "#/components/schemas/CoverageQuery"}, examples: *queries}}
  responses:
    Rows:
      description: The rows. An answer that fails half-way is left unclosed, and ends with the error.
      headers:
        Armillary-Notice: {description: "How input was read, where a person might have meant something else. One for each notice.", schema: {type: string}}
      content:
        application/json:
          schema:
            type: object
            properties:
              rows: {type: array, items: *record}
              next: {type: string, nullable: true, description: Only when paging. Null on the last page.}
          example: {rows: [{instrument: HSC, visit: 318, band: r, day_obs: 20140326, physical_filter: HSC-R}]}
        application/x-ndjson: {schema: {type: string}}
        text/csv: {schema: {type: string}}
        application/x-votable+xml: {schema: {type: string}}
        application/vnd.apache.parquet: {}
        application/fits: {}
        text/x-ecsv: {schema: {type: string}}
    Problem:
      description: An error, as RFC 9457 states it.
      content:
        application/problem+json:
          schema:
            type: object
            required: [status, code, detail]
            properties:
              type: {type: string}
              title: {type: string}
              status: {type: integer}
              code: {type: string}
              detail: {type: string}
              column: {type: integer, description: "Where in the expression the fault is, from 1."}
              columns: {type: array, items: {type: string}, description: "Those of a list of targets, where the user must choose among them."}
          example: {type: "about:blank", title: Not Found, status: 404, code: not-found, detail: "Cannot find an element named 'vist'. Did you mean visit?"}
  schemas:
    CoverageQuery:
      type: object
      additionalProperties: false
      properties: &coverageMembers
        records: {type: string}
        dimensions: *strings
        where: {type: string}
        bind: {type: object, additionalProperties: true}
        data_id: *id
        data_ids: *dataIds
        order_by: *strings
        limit: {type: integer, format: int64, minimum: 0}
        with_records: {type: boolean}
    UnpagedQuery:
      type: object
      additionalProperties: false
      properties: &unpagedMembers
        <<: *coverageMembers
        positions: *positions
        fields: *strings
    Query:
      type: object
      additionalProperties: false
      properties:
        <<: *unpagedMembers
        cursor: {type: string}
    DataId:
      type: object
      description: Keys by dimension name.
      additionalProperties: {oneOf: [{type: string}, {type: integer, format: int64}]}
    Record:
      type: object
      description: Values by field name. A field left out is null, a hash is hex, and NaN and the infinities are strings.
      additionalProperties: true
      properties:
        region:
          type: object
          nullable: true
          description: Input may give either member, or a bare POS string.
          properties:
            encoded: {type: string, description: "The Butler's bytes, in hex."}
            pos: {type: string, example: CIRCLE 150.1 2.2 0.5}
        timespan:
          type: object
          nullable: true
          description: Half-open. A null bound is unbounded, and equal bounds are empty.
          properties:
            begin: {type: string, nullable: true, example: "2025-06-01T03:00:00.123456789"}
            end: {type: string, nullable: true}
            scale: {type: string, enum: [tai, utc, tt]}
    Position:
      type: object
      required: [ra, dec]
      properties:
        name: {type: string}
        ra: {oneOf: [{type: number}, {type: string}]}
        dec: {oneOf: [{type: number}, {type: string}]}
        radius: {type: number}
        time: {type: string, description: "As in a time literal, such as 2025-06-01T03:00:00."}
    Counts:
      type: object
      properties:
        inserted: {type: integer, format: int64}
        replaced: {type: integer, format: int64}
        unchanged: {type: integer, format: int64}
    Element:
      type: object
      properties:
        name: {type: string}
        doc: {type: string}
        required: *strings
        implied: *strings
        minimal_group: *strings
        governor: &name {type: string, nullable: true}
        view_of: *name
        spatial: *name
        temporal: *name
        populated_by: *name
        has_own_table: {type: boolean}
        always_join: {type: boolean}
        is_cached: {type: boolean}
        defines_relationships: {type: boolean}
        primary_key: {type: string}
        alternate_keys: *strings
        fields:
          type: array
          items:
            type: object
            properties:
              name: {type: string}
              type: {type: string, enum: [int, float, bool, string, hash, region, timespan]}
              nullable: {type: boolean}
              doc: {type: string}
