/**
 * Text whose order by character code is the natural order of the original, in any case: each run of
 * digits loses its leading zeros, and has its length put in front.
 */
export const naturalKey = (text: string) =>
  text.toLowerCase().replace(/\d+/g, (run) => {
    const digits = run.replace(/^0+/, '');
    return `0${String.fromCharCode(Math.min(0xd7ff, 0x30 + digits.length))}${digits}`;
  });
