import { STATUS_CODES } from 'node:http';
import type { Row } from './rows.js';

/** Thrown wherever a call cannot be served; becomes an error reply. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly messageCode = `SIM${status}`,
  ) {
    super(message);
  }

  toBody(): Row {
    return {
      status: this.status,
      error: STATUS_CODES[this.status] ?? 'Error',
      messages: [
        { messageCode: this.messageCode, severity: 'ERROR', displayMessage: this.message },
      ],
    };
  }
}
