# This image has not been built or run. Build it from the root of a checkout:
#
#   docker build -f docs/deploy/Dockerfile -t asm-gateway .
#   docker run -d -p 4000:4000 --env-file settings.env --stop-timeout 35 \
#     -v asm-history:/data -e GATEWAY_HISTORY_URL=/data/history.db asm-gateway
#
# Leave out the volume and GATEWAY_HISTORY_URL to keep no history. The stop timeout is above
# GATEWAY_DRAIN_MS. Docker keeps quotes in settings.env as part of the value, so write none.

FROM node:22-slim AS build
WORKDIR /opt/asm-gateway
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts
COPY tsconfig.json ./
COPY src src
RUN npm run build && npm ci --omit=dev --ignore-scripts

FROM node:22-slim
WORKDIR /opt/asm-gateway
COPY --from=build /opt/asm-gateway/node_modules node_modules
COPY --from=build /opt/asm-gateway/dist dist
COPY package.json ./
COPY schema schema

RUN install -d -o node -g node -m 700 /data
VOLUME /data
# The user `node`, by number, so that Kubernetes can tell that it is not root.
USER 1000:1000

ENV NODE_ENV=production GATEWAY_HOST=0.0.0.0 GATEWAY_PORT=4000
EXPOSE 4000

# It reads the port and TLS from the environment. The certificate is not issued for loopback.
HEALTHCHECK --start-period=30s --timeout=10s CMD ["node", "-e", "require(process.env.GATEWAY_TLS_CERT_FILE ? 'https' : 'http').get({ host: '127.0.0.1', port: process.env.GATEWAY_PORT, path: '/healthz', rejectUnauthorized: false }, (answer) => process.exit(answer.statusCode === 200 ? 0 : 1))"]

ENTRYPOINT ["node", "/opt/asm-gateway/dist/cli/main.js"]
CMD ["serve"]
