import react from '@vitejs/plugin-react';
import { defineConfig, type ProxyOptions } from 'vite';

const { GATEWAY_URL, GATEWAY_TOKEN } = process.env;

const gateway: ProxyOptions = {
  target: (GATEWAY_URL || 'http://127.0.0.1:4000').replace(/(\/graphql)?\/*$/, ''),
  changeOrigin: true,
  // Added here, the token stays out of the bundle.
  headers: GATEWAY_TOKEN ? { authorization: `Bearer ${GATEWAY_TOKEN}` } : {},
  configure(proxy) {
    // The gateway refuses foreign origins. Vouch for this page, and for no other.
    proxy.on('proxyReq', (outgoing, { headers }) => {
      if (headers.origin === `http://${headers.host}`) outgoing.removeHeader('origin');
    });
    // Left open, a subscription would wait for ever on a gateway that has died.
    proxy.on('proxyRes', (answer, _request, response) => {
      answer.on('error', () => response.destroy());
    });
  },
};

export default defineConfig({
  plugins: [react()],
  server: { proxy: { '/graphql': gateway } },
});
