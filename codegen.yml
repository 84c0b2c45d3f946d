# Types for the example operations. `npm run generate` writes them; CI checks that they are current.
schema: schema/schema.graphql
config:
  useTypeImports: true
  enumsAsTypes: true
  onlyOperationTypes: true
  strictScalars: true
  scalars:
    DateTime: string
    JSON: unknown
generates:
  test/generated/operations.ts:
    documents: schema/operations/**/*.graphql
    plugins:
      - typescript
      - typescript-operations
      - typed-document-node
    config:
      disableDescriptions: true
  examples/frontend/src/generated/operations.ts:
    documents: examples/frontend/src/**/*.graphql
    plugins:
      - typescript
      - typescript-operations
      - typed-document-node
    config:
      disableDescriptions: true
