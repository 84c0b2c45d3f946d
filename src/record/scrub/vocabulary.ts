import { OTHER } from '../../asm/model/choices.js';
import { wordsOf } from './originals.js';
import { CHOICES, DECLARED_NAMES } from './rules.js';

/** Words that ASM itself puts in ids, certificate names, parameter values and queries. They stay even in a name. */
const FIXED_WORDS = new Set(
  wordsOf(`
  true false null none yes no on off all full filter sort limit offset related bundles components
  http https nfs cifs ftp smb application json xml text html plain charset utf com net org local iqn iso zip exe cab gz
  asm dell ftos fos iom powerconnect cisco nexus brocade bladeserver rackserver towerserver fxserver equallogic
  compellent netapp vcenter scvmm scaleio agent idrac cmc vm esxi vmware hyperv windows linux redhat sles job
  global admin root system default present absent automatic manual auto generate select pool enable disable enabled
  disabled basic advanced new existing entry key value name`),
);

/** Further words of paths, queries and our own findings. */
const OTHER_WORDS = `api v1 rest auth login authenticate count eq co sw corelcm defineservice puppet asmmanager
  powerflex vxflex administrator install order of and the for in to`;

const words = new Set([
  ...FIXED_WORDS,
  ...wordsOf(OTHER_WORDS),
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

export const isFixedWord = (word: string) => FIXED_WORDS.has(word);
