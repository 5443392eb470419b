// The JSON Schema for editors, from the config's shape and the solvers' declarations.
import * as z from 'zod';
import type { Declaration } from '../../solver/parameters.js';
import { OBJECTIVES } from '../../solver/problem/objective.js';
import { SOLVERS } from '../../solver/registry.js';
import { FALSE_WORDS, TRUE_WORDS } from '../../solver/spelling.js';
import { configSchema } from './schema.js';

type Json = Record<string, unknown>;

function valueSchema(declaration: Declaration): Json {
  switch (declaration.kind) {
    case 'integer':
      return { type: 'integer', minimum: declaration.min, maximum: declaration.max };
    case 'flag':
      return {
        enum: [
          true,
          false,
          0,
          1,
          ...[...TRUE_WORDS, ...FALSE_WORDS].flatMap((word) => [
            ...new Set([word, word[0].toUpperCase() + word.slice(1)]),
          ]),
        ],
      };
    case 'choice':
      return { enum: declaration.choices };
    case 'subset':
    case 'list':
      return { type: ['array', 'string'], items: { type: 'string', examples: declaration.choices } };
  }
}

function axisSchema(declaration: Declaration): Json {
  const range = { type: ['string', 'object'], examples: ['20 to 130 by 10'] };
  const member = { type: 'object', required: ['has'] };
  const other = { integer: range, subset: member, list: member, flag: undefined, choice: undefined }[declaration.kind];
  const item = other ? { anyOf: [valueSchema(declaration), other] } : valueSchema(declaration);
  return { anyOf: [{ type: 'array', items: item }, item] };
}

function parameterSchemas(schemaOf: (declaration: Declaration) => Json): Json {
  const entries = [...SOLVERS.values()].flatMap(({ name, parameters }) =>
    Object.entries(parameters).map(([key, declaration]) => [
      key,
      { description: `${name}: ${declaration.help}`, ...schemaOf(declaration) },
    ]),
  );
  const objective = { examples: OBJECTIVES, description: 'What the solvers minimise' };
  return { type: 'object', properties: { ...Object.fromEntries(entries), objective } };
}

export function configJsonSchema(): Json {
  const condition = { $ref: '#/definitions/grid' };
  const definitions: Json = {
    parameters: parameterSchemas(valueSchema),
    grid: parameterSchemas(axisSchema),
    when: { type: 'object', additionalProperties: { anyOf: [condition, { type: 'array', items: condition }] } },
  };
  // The shape marks the places that need more than it can say itself.
  const resolveMarks = (_key: string, value: Json): unknown => {
    if (typeof value?.carseq !== 'string') return value;
    if (value.carseq === 'instances') {
      const entry = { anyOf: [{ type: 'string' }, value.items] };
      definitions.instances = { anyOf: [{ type: 'array', items: entry }, entry] };
    }
    return { description: value.description, allOf: [{ $ref: `#/definitions/${value.carseq}` }] };
  };
  const shape = JSON.parse(
    JSON.stringify(z.toJSONSchema(configSchema, { io: 'input', target: 'draft-7' })),
    resolveMarks,
  );
  return { title: 'carseq config', ...shape, definitions };
}
