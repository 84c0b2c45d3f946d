import { type ExecutionArgs, type ExecutionResult, execute } from 'graphql';
import type { Maybe } from '../loaders/loaders.js';

export class Executor {
  execute(args: ExecutionArgs): Maybe<ExecutionResult> {
    return execute(args);
  }
}
