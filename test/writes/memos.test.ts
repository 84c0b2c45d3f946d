import { expect, test } from 'vitest';
import { start } from '../support/gateway.js';
import { allLists, RESTING } from '../support/mirror.js';

const OWN = 'deployments(filter: { refId: { eq: $id } })';
const belowDevices = (field) => `devices { credential { devices { nodes { ${field} } } } }`;
const belowTemplates = (field) => `networks { templates { nodes { ${field} } } }`;

// The mirror hands out an unchanged row as the same object, which a memo would know again.
test.each([
  ['a filtered list', belowDevices(`${OWN} { name }`)],
  ['a connection', belowTemplates(`${OWN} { nodes { name } }`)],
  ['counts', belowTemplates(`${OWN} { counts(by: [NAME]) { name } }`)],
])('two writes that share a fragment each see their own name in %s', async (_, below) => {
  const { asm, data } = await start({}, RESTING);
  const { id } = asm.estate.deployments[0];
  await data(allLists());
  const rename = (name) =>
    `${name}: updateDeployment(input: { id: "${id}", name: "${name}" }) { deployment { ...D } }`;
  const answer = await data(
    `mutation ($id: String) { ${rename('one')} ${rename('two')} }
     fragment D on Deployment { name ${below} }`,
    { id },
  );
  for (const name of ['one', 'two']) {
    const names = JSON.stringify(answer[name]).match(/(?<="name":")[^"]*/g);
    expect(names.length).toBeGreaterThan(1);
    expect([...new Set(names)]).toEqual([name]);
  }
});
