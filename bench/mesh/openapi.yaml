# Only what the workloads read. The parts that resolvers merely pick ids from are left opaque,
# which spares Mesh from walking them.
openapi: 3.0.3
info: { title: ASM, version: "1" }
paths:
  /ManagedDevice/{refId}:
    get:
      operationId: device
      parameters:
        - { name: refId, in: path, required: true, schema: { type: string } }
      responses:
        "200":
          description: One device
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Device" }
  /ManagedDevice:
    get:
      operationId: devices
      parameters:
        - { name: limit, in: query, schema: { type: integer } }
        - { name: filter, in: query, schema: { type: string } }
      responses:
        "200":
          description: Devices
          content:
            application/json:
              schema: { type: array, items: { $ref: "#/components/schemas/Device" } }
  /Chassis/{refId}:
    get:
      operationId: chassis
      parameters:
        - { name: refId, in: path, required: true, schema: { type: string } }
      responses:
        "200":
          description: One chassis
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Chassis" }
  /Chassis:
    get:
      operationId: chassisList
      parameters:
        - { name: limit, in: query, schema: { type: integer } }
      responses:
        "200":
          description: Chassis
          content:
            application/json:
              schema: { type: array, items: { $ref: "#/components/schemas/Chassis" } }
  /Deployment:
    get:
      operationId: deployments
      parameters:
        - { name: offset, in: query, schema: { type: integer } }
        - { name: limit, in: query, schema: { type: integer } }
      responses:
        "200":
          description: Deployments
          content:
            application/json:
              schema: { type: array, items: { $ref: "#/components/schemas/Deployment" } }
  /Server:
    get:
      operationId: servers
      parameters:
        - { name: offset, in: query, schema: { type: integer } }
        - { name: limit, in: query, schema: { type: integer } }
      responses:
        "200":
          description: Servers
          content:
            application/json:
              schema: { type: array, items: { $ref: "#/components/schemas/Server" } }
components:
  schemas:
    Device:
      type: object
      properties:
        refId: { type: string }
        displayName: { type: string }
        serviceTag: { type: string }
        ipAddress: { type: string }
        model: { type: string }
        manufacturer: { type: string }
        deviceType: { type: string }
        health: { type: string }
        state: { type: string }
        memoryInGB: { type: integer }
        chassisId: { type: string }
    Chassis:
      type: object
      properties:
        refId: { type: string }
        name: { type: string }
        serviceTag: { type: string }
        servers: { type: object }
        ioms: { type: object }
    Deployment:
      type: object
      properties:
        id: { type: string }
        deploymentName: { type: string }
        deploymentDevice: { type: object }
        serviceTemplate: { type: object }
    Server:
      type: object
      properties:
        refId: { type: string }
        displayName: { type: string }
        serviceTag: { type: string }
        managementIP: { type: string }
        model: { type: string }
        health: { type: string }
        powerState: { type: string }
        memory: { type: integer }
