import type { Appliance } from './appliance.js';
import { generateEstate, resolveSize } from './estate/generate.js';
import { generateHardware } from './estate/hardware.js';
import type { Mint } from './estate/mint.js';
import type { Gate } from './http/gate.js';
import { Keys } from './http/keys.js';
import type { Route } from './http/router.js';
import { deriveUse, generatePowerFlexEstate } from './powerflex/estate.js';
import { powerFlexRoutes } from './powerflex/routes.js';
import { Tokens } from './powerflex/tokens.js';
import { routes } from './routes/index.js';
import type { Account, Estate, EstateSize, Product } from './types.js';

/** What makes the simulator one product or the other. */
export interface Edition {
  generateEstate(mint: Mint, size: Partial<EstateSize> | undefined, accounts: Account[]): Estate;
  derive?(estate: Estate): void;
  gate(appliance: Appliance): Gate;
  routes: Route[];
}

export const EDITIONS: Record<Product, Edition> = {
  asm: {
    generateEstate: (mint, size, accounts) =>
      generateEstate(mint, resolveSize(size), accounts, generateHardware),
    gate: (appliance) => new Keys(appliance),
    routes,
  },
  powerflex: {
    generateEstate: generatePowerFlexEstate,
    derive: deriveUse,
    gate: (appliance) => new Tokens(appliance),
    routes: powerFlexRoutes,
  },
};
