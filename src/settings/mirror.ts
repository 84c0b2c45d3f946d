import { z } from 'zod';
import type { Resource } from '../asm/model/resource.js';
import { complianceReports } from '../asm/resources/compliance.js';
import { ENTITIES } from '../asm/resources/index.js';
import { listOf } from './define.js';

const LISTS = ENTITIES.filter(({ listed }) => listed);
/** `all` leaves compliance reports out: PowerFlex Manager takes a call for each device. */
const PRELOADABLE = [...LISTS, complianceReports];

/** As `EntityType` spells it. */
export const typeNameOf = ({ name }: Resource) => name.replace(/\B[A-Z]/g, '_$&').toUpperCase();
const NAMES = PRELOADABLE.map(typeNameOf);

export const preloadNames = listOf(
  z
    .string()
    .toUpperCase()
    .refine((name) => name === 'ALL' || NAMES.includes(name), {
      error: `must name lists from ${NAMES.toSorted().join(', ')}, or all`,
    }),
);

/** The lists that the mirror loads at start and never drops, each once. */
export const preloadedResources = (settings: { mirrorPreload: string[] }): readonly Resource[] =>
  PRELOADABLE.filter(
    (resource) =>
      settings.mirrorPreload.includes(typeNameOf(resource)) ||
      (settings.mirrorPreload.includes('ALL') && LISTS.includes(resource)),
  );
