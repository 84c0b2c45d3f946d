import { Command } from 'commander';
import { ENTITIES } from '../asm/resources/index.js';
import { readSettings, SettingsError } from '../settings/read.js';
import { type GivenSettings, givenSettings, withSettings } from './settings.js';

async function sendSample(name: string, flags: GivenSettings): Promise<void> {
  const settings = readSettings(givenSettings(flags));
  const { loadConfig } = await import('../engine/config.js');
  const { sampleEvent } = await import('../webhooks/events.js');
  const { send } = await import('../webhooks/send.js');
  // A sample needs no history, so every type counts as recorded.
  const { webhooks } = loadConfig(settings, ENTITIES);
  const webhook = webhooks.find((each) => each.name === name);
  if (!webhook) {
    const names = webhooks.map((each) => each.name).join(', ');
    throw new SettingsError(
      `There is no webhook ${JSON.stringify(name)}. ${names ? `The webhooks are ${names}.` : 'Name a config file that has one in GATEWAY_CONFIG.'}`,
    );
  }
  const { isDelivered, summary } = await send(webhook.endpoint, sampleEvent(webhook));
  if (isDelivered) return console.log(`${name} took the sample: ${summary}.`);
  console.error(`${name} did not take the sample: ${summary}.`);
  process.exitCode = 1;
}

export const webhookCommand = () =>
  new Command('webhook')
    .description("try the config file's webhooks")
    .addCommand(
      withSettings(
        new Command('test')
          .description('send a signed sample event, and say how it was answered')
          .argument('<name>', "the webhook's name in the config file"),
        (name) => name === 'config',
      ).action(sendSample),
    );
