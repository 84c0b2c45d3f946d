import { MASK } from './assignments.js';

/** One that was cut short is masked to the end of the text. */
const PRIVATE_KEY = /-----BEGIN[A-Z\d ]{0,20} PRIVATE KEY.*?(?:-----END[A-Z\d ]{0,40}-----|$)/gs;
/** Its scheme would be taken for the value, so a name's own rule is not enough. */
const HTTP_LOGIN =
  /((?:authorization|token)["'\\\s]{0,8}[:=]["'\\\s]{0,64}(?:bearer|basic) +)[\w.~+/=-]+/gi;

/** Masks the secrets that are known by their form, and that go on past a space. */
export const maskForms = (text: string) =>
  text.replace(PRIVATE_KEY, MASK).replace(HTTP_LOGIN, `$1${MASK}`);
