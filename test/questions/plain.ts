// What filters, orders and sums mean over plain JSON, written apart from the gateway's own code.

const pieces = (text) => text.toLowerCase().match(/\d+|\D/g) ?? [];

function naturally(a, b) {
  const [left, right] = [pieces(a), pieces(b)];
  for (const [index, one] of left.entries()) {
    const other = right[index];
    if (other === undefined) return 1;
    const [x, y] =
      /\d/.test(one) && /\d/.test(other) ? [BigInt(one), BigInt(other)] : [one[0], other[0]];
    if (x !== y) return x < y ? -1 : 1;
  }
  return left.length - right.length;
}

const plainly = (a, b) => (a > b) - (a < b);

function partsOfVersion(version) {
  const text = version
    .trim()
    .toLowerCase()
    .replace(/^v[. ]?(\d)/, '$1');
  if (/^[a-z][a-z\d]*$/.test(text)) return [text];
  const parts = (text.match(/\d+|[a-z]+/g) ?? []).map((part) =>
    /\d/.test(part) ? Number(part) : part,
  );
  for (let index = parts.length - 1; index > 0; index -= 1)
    if (parts[index] === 0 && typeof parts[index + 1] !== 'number') parts.splice(index, 1);
  return parts;
}

export function asVersions(a, b) {
  const [left, right] = [partsOfVersion(a), partsOfVersion(b)];
  for (const [index, one] of left.entries()) {
    const other = right[index];
    if (other === undefined) return 1;
    if (typeof one !== typeof other) return (typeof one === 'string') === (index === 0) ? 1 : -1;
    if (one !== other) return plainly(one, other);
  }
  return left.length - right.length;
}

const asAddresses = (a, b) =>
  plainly(...[a, b].map((text) => text.toLowerCase().replaceAll(':', '')));
const isHardwareAddress = (text) => /^(\w\w:){5,7}\w\w$/.test(text);

function compare(a, b, field) {
  if (typeof a !== 'string') return plainly(a, b);
  if (field === 'version') return asVersions(a, b);
  return [a, b].every(isHardwareAddress) ? asAddresses(a, b) : naturally(a, b);
}

const bits = (address) =>
  address
    .split('.')
    .map((byte) => Number(byte).toString(2).padStart(8, '0'))
    .join('');

const OPERATORS = {
  eq: (value, given) => value === given,
  ieq: (value, given) => value.toUpperCase() === given.toUpperCase(),
  endsWith: (value, given) => value.slice(value.length - given.length) === given,
  gt: (value, given, field) => compare(value, given, field) > 0,
  gte: (value, given, field) => compare(value, given, field) >= 0,
  lt: (value, given, field) => compare(value, given, field) < 0,
  lte: (value, given, field) => compare(value, given, field) <= 0,
  inSubnet(value, given) {
    const [network, length] = given.split('/');
    return /^(\d+\.){3}\d+$/.test(value) && bits(value).startsWith(bits(network).slice(0, length));
  },
};

export function matches(value, filter, field) {
  return Object.entries(filter).every(([name, given]) => {
    if (name === 'isNull') return (value === null) === given;
    if (name in OPERATORS) return value !== null && OPERATORS[name](value, given, field);
    if (name === 'and') return given.every((part) => matches(value, part));
    if (name === 'or') return given.some((part) => matches(value, part));
    if (name === 'not') return !matches(value, given);
    if (name === 'some') return value.some((item) => matches(item, given));
    if (name === 'every') return value.every((item) => matches(item, given));
    if (name === 'none') return !value.some((item) => matches(item, given));
    const isOnValue = Object.keys(given).some((key) => key === 'isNull' || key in OPERATORS);
    return (isOnValue || value[name] !== null) && matches(value[name], given, name);
  });
}

export function sorted(rows, keys) {
  const by = ({ name, direction, natural }, a, b) => {
    const [x, y] = [a[name], b[name]];
    if (x === null || y === null) return (x === null) - (y === null);
    return (natural ? compare(x, y, name) : plainly(x, y)) * (direction === 'DESC' ? -1 : 1);
  };
  return rows.toSorted(
    (a, b) => keys.reduce((found, key) => found || by(key, a, b), 0) || plainly(a.refId, b.refId),
  );
}

export function figuresOf(numbers) {
  if (numbers.length === 0) return { sum: null, min: null, max: null, avg: null };
  const sum = numbers.reduce((total, number) => total + number);
  return { sum, min: Math.min(...numbers), max: Math.max(...numbers), avg: sum / numbers.length };
}
