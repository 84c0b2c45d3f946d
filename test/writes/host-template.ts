export const templateNamed = (asm, name) =>
  asm.estate.templates.find(({ templateName }) => templateName === name);

/** The input that deploys the simulator's smallest template. */
export function hostInput(asm, name = 'New host') {
  const { id, components } = asm.estate.templates[0];
  return {
    templateId: id,
    name,
    parameters: [
      {
        componentId: components[0].id,
        resourceId: 'asm::server',
        parameterId: 'os_host_name',
        value: 'host-1',
      },
    ],
  };
}

export async function deployHost({ asm, mutate }, name?) {
  const { deployment } = await mutate(
    'deployTemplate',
    hostInput(asm, name),
    'deployment { refId }',
  );
  return deployment.refId;
}
