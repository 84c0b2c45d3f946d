import { OTHER } from '../../asm/model/choices.js';
import { wordsOf } from './originals.js';
import { CHOICES, DECLARED_NAMES } from './rules.js';

/** Words that ASM itself puts in paths, queries, ids, certificate names and parameter values. */
const OWN_WORDS = `
  api v1 rest auth login authenticate all count full true false null none yes no on off eq co sw filter sort limit
  offset related bundles include http https nfs cifs ftp smb file application json xml html plain charset utf
  asmdeployerogs servernetworking sensorlog discoveryresult compliancereport jobhistory corelcm chassislist
  defineservice puppet asmmanager asm dell ftos iom powerconnect cisco nexus brocade agent idrac cmc vm esx esxi vmware
  hyperv windows linux redhat sles powerflex vxflex global admin administrator root system default local vcenter
  present absent automatic manual auto generate enable disable disabled basic advanced new existing entry key
  iqn com net org iso zip exe cab gz num pool job of and the for in to install order`;

const words = new Set([
  ...wordsOf(OWN_WORDS),
  ...[...DECLARED_NAMES].flatMap((name) => [...wordsOf(name), ...wordsOf(splitHumps(name))]),
  ...[...CHOICES].flatMap(({ values }) => Object.keys(values).flatMap(wordsOf)),
]);

export function splitHumps(name: string): string {
  return name.replace(/([a-z])([A-Z])/g, '$1 $2');
}

export const isEnumValue = (text: string) => [...CHOICES].some((set) => set.decode(text) !== OTHER);

/** Whether a word, in lower case, is the product's and so tells nothing of its owner. */
export const isProductWord = (word: string) =>
  words.has(word) || (/^[a-z]+$/.test(word) && isEnumValue(word));
